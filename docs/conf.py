"""Sphinx's settings. The pages are written for the repository, and this adds what a site needs.

The README becomes the front page, and its tables of pages become the menu, so that neither is kept twice.
"""

import re
from pathlib import Path

from pygments.lexers.special import TextLexer

import matchsway
from matchsway import research
from matchsway.questions.actions import Action
from matchsway.questions.goals import Goal

project = html_title = "matchsway"
release = matchsway.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
html_theme, html_show_copyright = "furo", False
myst_enable_extensions, myst_heading_anchors = ["html_image"], 3
smartquotes = False  # which would turn the hyphens of a flag into a dash
default_role = "code"  # docstrings have names in single backticks
autodoc_member_order, autodoc_typehints = "bysource", "none"

_README = Path(__file__).parent.parent / "README.md"
_MEMBERS = """
   :members:
   :undoc-members:
   :inherited-members: tuple, str, int, Mapping, Exception, BaseException"""


def _entries(module) -> str:
    """The methods of a goal or an action are for the solver, so only its arguments are shown."""
    text = f"\n## `{module.__name__}`\n"
    for name in module.__all__:
        member, full_name = getattr(module, name), f"{module.__name__}.{name}"
        if isinstance(member, type):
            entry = f".. autoclass:: {full_name}" + ("" if issubclass(member, Goal | Action) else _MEMBERS)
        else:
            entry = f".. autofunction:: {full_name}"
        text += f"\n```{{eval-rst}}\n{entry}\n```\n"
    return text


def _front_page() -> str:
    readme = re.sub(r'(?<=[("])docs/', "", _README.read_text(encoding="utf-8"))
    for caption, table in re.findall(r"^\| (For [^|]+) \| \|\n((?:\|.*\n)+)", readme, re.MULTILINE):
        pages = re.findall(r"^\| \[(.+?)\]\((.+?)\.md\)", table, re.MULTILINE)
        entries = "\n".join(f"{title} <{page}>" for title, page in pages)
        readme += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n"
    return readme


def _complete(app, page, source):
    if page == "index":
        source[0] = _front_page()
    elif page == "api":
        source[0] += _entries(matchsway) + _entries(research)


def _is_internal(app, what, name, member, skip, options):
    return skip or (getattr(member, "__doc__", None) or "").startswith("Internal")


def setup(app):
    app.connect("source-read", _complete)
    app.connect("autodoc-skip-member", _is_internal)
    for language in ("csv", "market", "schema"):  # the tests tell examples apart by these
        app.add_lexer(language, TextLexer)
