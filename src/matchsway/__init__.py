"""Find the smallest change to a two-sided matching market that makes an outcome stable, and prove it."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from matchsway.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """Loads `public` on first use, so that the command line is ready for Ctrl-C before anything slow."""
        if name == "__all__" or not name.startswith("_"):
            public = import_module("matchsway.public")
            globals().update({each: getattr(public, each) for each in (*public.__all__, "__all__")})
        if name not in globals():
            raise AttributeError(f"module 'matchsway' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
