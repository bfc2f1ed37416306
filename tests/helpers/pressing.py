"""The workbench's buttons, with no server between."""

from matchsway.pages.workbench.actions import act
from matchsway.pages.workbench.downloads import DOWNLOADS
from matchsway.pages.workbench.forms import Form


def press(desk, action, files=(), **fields):
    """Waits for any search, and applies what it proposes."""
    form = Form(
        {"do": action, "revision": str(desk.revision), **{k: str(x) for k, x in fields.items()}}, files
    )
    with desk.lock:
        act(desk, form)
    if desk.job:
        desk.job.thread.join()
        assert "internal error" not in " ".join(desk.job.finding.sentences)
        press(desk, "apply" if desk.job.finding.step else "dismiss")


def downloaded(desk, name):
    return DOWNLOADS[name][0](desk)()
