"""The addresses of the workbench. A form posts to its own page, which is then fetched again."""

from __future__ import annotations

import signal
import socket
import threading
import time
from functools import partial
from urllib.parse import urlencode

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Mount, Route

from matchsway.pages.templating import render
from matchsway.pages.workbench import views
from matchsway.pages.workbench.actions import act
from matchsway.pages.workbench.answers import KEY, Answers, RefusedForm
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.downloads import DOWNLOADS, file_name
from matchsway.pages.workbench.forms import Form, TooLarge, posted
from matchsway.pages.workbench.guard import Guard
from matchsway.support.errors import InputError, in_words
from matchsway.support.machine import THREAD_NAME

_ASSETS = {"style.css": "text/css", "script.js": "text/javascript", "icon.svg": "image/svg+xml"}
_BY_NUMBER = {"person": "allocation", "place": "places"}  # once people come or go, a number means another
_TICK, _GRACE = 0.2, 1.0  # seconds; the second is for requests to finish after Ctrl-C


class _Site:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.answers = desk, Answers()

    def home(self, request: Request) -> Response:
        begun = self.desk.latest and self.desk.work.begun and not self.desk.pending
        return self.page("allocation" if begun else "files", request)

    def page(
        self, name: str, request: Request, status: int = 200, refused: RefusedForm | None = None
    ) -> Response:
        with self.desk.lock:
            self.desk.follow_file()
            refused = refused or self.answers.refusal(request.query_params.get(KEY))
            text = views.page(self.desk, name, _query(request), refused)
        return Response(text.encode(errors="backslashreplace"), status, media_type="text/html")

    async def post(self, name: str, request: Request) -> Response:
        try:
            form = await posted(request)
        except ClientDisconnect:
            return Response(status_code=400)
        except InputError as error:
            status = 413 if isinstance(error, TooLarge) else 400
            return await run_in_threadpool(self.page, name, request, status, RefusedForm(str(error)))
        return RedirectResponse(await run_in_threadpool(self._answer, name, _query(request), form), 303)

    def _answer(self, name: str, query: dict[str, str], form: Form) -> str:
        """Returns the address to show next."""
        with self.desk.lock:
            self.desk.follow_file()
            if address := self.answers.again(name, form, self.desk.revision):
                return address
            try:
                address = self._act(name, form) or _address(name, query)
            except Exception as error:  # the work is a value, so a failure has left it as it was
                return _address(
                    name, {**query, KEY: self.answers.refusing(RefusedForm(in_words(error), form.fields))}
                )
            self.answers.taken(name, form, self.desk.revision, address)
            return address

    def _act(self, name: str, form: Form) -> str | None:
        """Returns the page to show next, if it is not the one that posted."""
        desk = self.desk
        latest, waiting, before = desk.latest, desk.pending, desk.latest and desk.roster.holders
        following = act(desk, form)
        if desk.pending and desk.pending is not waiting:
            following = "files"
        elif name in _BY_NUMBER and desk.latest and desk.roster.holders != before:
            following = following or _BY_NUMBER[name]
        desk.landed = (following or name) if desk.latest is not latest else ""
        return following

    def download(self, name: str, request: Request) -> Response:
        prepare, kind = DOWNLOADS[name]
        try:
            with self.desk.lock:
                self.desk.follow_file()
                make, called = prepare(self.desk), file_name(self.desk, name)
            content = make()
        except InputError as error:
            with self.desk.lock:
                return RedirectResponse(
                    _address("download", {KEY: self.answers.refusing(RefusedForm(str(error)))}), 303
                )
        return Response(
            content, headers={"Content-Disposition": f'attachment; filename="{called}"'}, media_type=kind
        )

    def progress(self, request: Request) -> Response:
        job = self.desk.job
        if job is None or not job.running:
            return JSONResponse({"running": False})
        return JSONResponse({"running": True, "text": job.progress, "seconds": job.elapsed})


def _query(request: Request) -> dict[str, str]:
    """Without a refusal, which the page's links and forms are not to pass on."""
    return {key: value for key, value in request.query_params.items() if key != KEY}


def _address(page: str, query: dict[str, str]) -> str:
    return f"{page}?{urlencode(query)}" if query else page


def _asset(name: str, request: Request) -> Response:
    return Response(render(f"workbench/{name}"), media_type=_ASSETS[name])


def serve(desk: Desk, listener: socket.socket, token: str) -> None:
    """Until Ctrl-C."""
    site = _Site(desk)
    routes = [
        Route("/", site.home),
        Route("/progress", site.progress),
        *(Route(f"/{name}", partial(site.page, name)) for name in views.PAGES),
        *(Route(f"/{name}", partial(site.post, name), methods=["POST"]) for name in views.PAGES),
        *(Route(f"/{name}", partial(site.download, name)) for name in DOWNLOADS),
        *(Route(f"/{name}", partial(_asset, name)) for name in _ASSETS),
    ]
    app = Guard(Starlette(routes=[Mount(f"/{token}", routes=routes)]), listener.getsockname()[1], token)
    config = uvicorn.Config(
        app,
        lifespan="off",
        ws="none",
        access_log=False,  # an address holds the token, and may hold a name
        log_config=None,
        proxy_headers=False,
        server_header=False,
    )
    try:
        _until_interrupted(uvicorn.Server(config), listener)
    finally:
        desk.end_job()


def _until_interrupted(server: uvicorn.Server, listener: socket.socket) -> None:
    """A request may be deep in reading a file or compiling, which nothing can cut short. So the server has
    a thread of the kind that the command does not wait for, and Ctrl-C stays with the main one."""
    failures: list[BaseException] = []

    def run() -> None:
        try:
            server.run([listener])
        except BaseException as failure:
            failures.append(failure)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts by ignoring it
    thread = threading.Thread(target=run, name=THREAD_NAME, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            time.sleep(_TICK)  # on Windows, Ctrl-C does not interrupt a join
    finally:
        server.should_exit = True
        thread.join(_GRACE)
    if failures:
        raise failures[0]
