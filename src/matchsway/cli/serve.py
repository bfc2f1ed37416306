"""Open the workbench in a browser: from a form's export to published results, and the changes after."""

from __future__ import annotations

import argparse
import os
import secrets
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING

from matchsway.cli import inputs
from matchsway.cli.terminal import YES, say, tell
from matchsway.formats.reading import Reading
from matchsway.season.files.sources import Sources
from matchsway.season.saving.work_file import WorkFile, is_saved
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError

if TYPE_CHECKING:
    from matchsway.pages.workbench.desk import Desk

_HOST = "127.0.0.1"
_NEEDED = ("starlette", "uvicorn", "python_multipart")


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser, optional=True)
    parser.add_argument("--work", metavar="FILE", help="save every step here, and go on from it if it exists")
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default 0: any that is free")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    if not all(map(find_spec, _NEEDED)):
        raise InputError('the workbench needs its extra: in the checkout, run pip install ".[web]"')

    sources, port = _sources(args), whole_number(args.port, "--port", 0, 65535)
    file = WorkFile(args.work) if args.work else None
    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        raise InputError(
            f"cannot listen on port {port}: {os.strerror(error.errno or 0)}; try --port 0"
        ) from None
    with listener, suppress(KeyboardInterrupt):
        token = secrets.token_urlsafe(24)
        address = f"http://{_HOST}:{listener.getsockname()[1]}/{token}/"
        say(address)  # a request waits until the server is ready
        sys.stdout.flush()
        saving = f"Every step is saved in {args.work}." if args.work else "Save your work before you do."
        tell(f"The workbench is at this address until you press Ctrl-C. {saving}")
        _serve(_desk(args, sources, file), listener, token, None if args.no_browser else address)
    return YES


def _sources(args: argparse.Namespace) -> Sources:
    sources = replace(inputs.sources(args), on_page=True)
    if not args.market and (sources != Sources(on_page=True) or args.set_capacity):
        raise InputError("the options for reading go with a MARKET")
    return sources


def _serve(desk: Desk, listener: socket.socket, token: str, to_open: str | None) -> None:
    from matchsway.pages.workbench import app

    if to_open:  # a browser in the terminal would not return
        threading.Thread(target=webbrowser.open, args=(to_open,), daemon=True).start()
    app.serve(desk, listener, token)


def _desk(args: argparse.Namespace, sources: Sources, file: WorkFile | None) -> Desk:
    from matchsway.pages.workbench.desk import Desk

    desk = Desk(file)
    if file and file.found:
        desk.open(file.found)
        notice = f"notice: going on from {args.work}."
        if sources.files:
            notice += " The files on the command line were not read again; drop in any that are newer."
        tell(notice)
    elif sources.files:
        _begin(desk, sources, args)
    return desk


def _begin(desk: Desk, sources: Sources, args: argparse.Namespace) -> None:
    if not is_saved(sources.files[0]):
        desk.read(sources)
    elif sources == Sources(sources.files[:1], on_page=True):
        desk.open(sources.files[0])
    else:
        raise InputError("saved work has its own files and options, and takes no others")
    if desk.pending and args.set_capacity:
        raise InputError(desk.pending.attempt.error)
    if desk.pending:
        tell("notice: the files could not be read as they are; the page says why")
    elif args.set_capacity:
        given = inputs.capacities_set(args, desk.season.market, Reading())
        if (step := desk.season.set_capacities(given, reason="given on the command line")).has_effect:
            desk.take(step)
