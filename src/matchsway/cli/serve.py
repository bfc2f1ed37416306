"""Open the workbench in a browser: adjust an allocation, and see who would object."""

from __future__ import annotations

import argparse
import os
import secrets
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from importlib.util import find_spec

from matchsway.cli import inputs
from matchsway.cli.terminal import YES, say, tell
from matchsway.formats.containers.decoding import read_bytes
from matchsway.formats.reading import Reading
from matchsway.pages.workbench.sources import File, Sources
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError

_HOST = "127.0.0.1"
_NEEDED = ("starlette", "uvicorn", "python_multipart", "xlsxwriter")


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser, optional=True)
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default 0: any that is free")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    if not all(map(find_spec, _NEEDED)):
        raise InputError('the workbench needs its extra: in the checkout, run pip install ".[web]"')
    sources, port = _sources(args), whole_number(args.port, "--port", 0, 65535)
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
        tell("The workbench is at this address until you press Ctrl-C. Save your work before you do.")
        _serve(args, sources, listener, address, token)
    return YES


def _sources(args: argparse.Namespace) -> Sources:
    paths = {"left": args.market, "right": args.right_file, "capacities": args.capacities}
    files = tuple(
        File(os.path.basename(path), read_bytes(path), part) for part, path in paths.items() if path
    )
    options = {
        name: x
        for name, x in inputs.reading_options(args).items()
        if x or (name, x) == ("capacity_column", False)
    }
    Reading(**options)
    sources = Sources(files, options, args.ties, whole_number(args.seed, "the seed", 0, None))
    if not args.market and (sources != Sources() or args.set_capacity):
        raise InputError("the options for reading go with a MARKET")
    return sources


def _serve(
    args: argparse.Namespace, sources: Sources, listener: socket.socket, address: str, token: str
) -> None:
    from matchsway.pages.workbench import app, stored
    from matchsway.pages.workbench.desk import Desk

    desk = Desk()
    if sources.files and stored.is_saved(sources.files[0]):
        if sources != Sources(sources.files[:1]):
            raise InputError("saved work has its own files and options, and takes no others")
        desk.open(sources.files[0])
    elif sources.files:
        desk.read(sources)
    if desk.pending and args.set_capacity:
        raise InputError(desk.pending.error)
    if desk.pending:
        tell("notice: the files could not be read as they are; the page says why")
    elif args.set_capacity:
        capacities = inputs.capacities_set(args, desk.work.as_read, Reading())
        desk.advance("Set the capacities", desk.work.resized(capacities))
    if not args.no_browser:  # a browser in the terminal would not return
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    app.serve(desk, listener, token)
