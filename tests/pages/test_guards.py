"""The workbench holds records of real people. Each guard is tried on the real server."""

import io
import json
import os
import re
import socket
import sys
import time

import openpyxl
import psutil
import pytest
from served import serving

import matchsway as ms
from matchsway.formats import limits
from matchsway.pages.workbench.downloads import DOWNLOADS
from matchsway.pages.workbench.views import PAGES

MARKET = b"Ana: Dams > Bees\nBo: Dams\n\nDams: Bo > Ana\nBees: Ana\n"
PATHS = ["", "progress", "style.css", "script.js", "nowhere", *PAGES, *DOWNLOADS]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    with serving(cwd=folder, env=os.environ | {"TMPDIR": str(folder)}) as server:
        server.folder = folder
        yield server


@pytest.fixture
def server(running):
    running.upload({"market.txt": MARKET})
    return running


def test_it_listens_on_the_loopback_address_alone(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", server.address)
    listening = [
        c.laddr for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"
    ]
    assert listening == [("127.0.0.1", server.port)]


def test_each_run_has_its_own_token_and_opens_the_browser_there(server, write):
    opened = write("opened", "")
    browser = write("browser", f'#!/bin/sh\necho "$1" > {opened}\n')
    browser.chmod(0o755)
    with serving(env=os.environ | {"BROWSER": str(browser)}) as other:
        assert "Drop your files" in other.text("")
        while not opened.read_text():
            time.sleep(0.02)
        assert (opened.read_text().strip(), other.token == server.token) == (other.address, False)


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_every_request_needs_the_token(server, method):
    for prefix in ("/", f"/{server.token[:-1]}/", f"/{server.token}x/", f"/x/{server.token}/", "/%C3%A9/"):
        for path in PATHS:
            response = server.request(method, prefix + path)
            assert response.status == 403
            assert server.token.encode() not in response.content


@pytest.mark.parametrize(
    "header",
    [
        "Host: example.org:{port}",
        "Host: 127.0.0.1.example.org:{port}",
        "Host: 127.0.0.1:1",
        "Origin: http://example.org",
        "Origin: http://127.0.0.1:1",
        "Origin: https://127.0.0.1:{port}",
        "Origin: null",
    ],
)
def test_a_foreign_host_or_origin_is_refused(server, header):
    headers, before = [header.format(port=server.port).split(": ")], server.text()
    assert server.request("GET", "allocation.csv", headers=headers).status == 403
    assert server.post("allocation", headers, do="move", left=0).status == 403
    assert server.text() == before
    assert server.post("allocation", {"Origin": f"http://127.0.0.1:{server.port}"}, do="stop").status == 303


def test_every_response_has_a_strict_policy_and_is_not_cached(server):
    for path in (*PATHS, "/"):
        headers = server.request("GET", path).headers
        policy = dict(rule.split(" ", 1) for rule in headers["Content-Security-Policy"].split("; "))
        assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
        assert set(policy.values()) == {"'none'", "'self'"}
        assert (headers["Cache-Control"], headers["X-Content-Type-Options"]) == ("no-store", "nosniff")


def test_an_upload_past_the_limit_is_refused_unread(server):
    before = server.get("allocation.csv")
    response = server.request("POST", "files", headers={"Content-Length": str(limits.FILE_BYTES + 1)})
    assert (response.status, f"{limits.FILE_BYTES:,} bytes" in response.content.decode()) == (413, True)
    assert server.get("allocation.csv") == before


def test_an_upload_that_does_not_tell_its_size_is_cut_off(server):
    piece = b"x" * 10_000_000
    head = b'--b\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\n'
    body = iter([head, *[piece] * (limits.FILE_BYTES // len(piece))])
    assert (
        server.request("POST", "files", body, {"Content-Type": "multipart/form-data; boundary=b"}).status
        == 413
    )


def test_the_readers_other_limits_hold(server):
    assert "limit of 32 levels" in server.upload({"deep.json": b'{"left": ' * 100 + b"1" + b"}" * 100})


def test_no_path_from_the_browser_is_opened(server, write):
    secret = write("secret.txt", "Zed: Vault\n\nVault: Zed\n")
    saved = json.loads(server.get("work.json"))
    saved["workbench"]["files"][0] |= {"name": str(secret), "base64": ""}
    pages = [
        server.do("upload", "files", files=secret),
        server.do("open", "files", files=secret),
        server.upload({str(secret): b""}),
        server.upload({"work.json": json.dumps(saved).encode()}),
    ]
    saved["workbench"]["stated"] = {"schema": 1, "capacities": str(secret)}
    pages.append(server.upload({"work.json": json.dumps(saved).encode()}))
    assert ["Zed" in page for page in pages] == [False] * 5
    assert "'capacities' must be an object" in pages[-1]
    for path in ("../" * 9 + str(secret), "..%2Freport.js", "frame.html"):
        assert server.request("GET", path).status == 404


@pytest.mark.skipif(sys.platform != "linux", reason="it counts the bytes that the process wrote")
def test_nothing_is_written_to_disk(server):
    def written():
        return psutil.Process(server.process.pid).io_counters().write_chars  # sockets do not count

    for name in ("allocation.xlsx", "allocation"):
        server.get(name)  # imports may leave compiled modules
    before = written()
    assert "2 people" in server.upload({"large.txt": MARKET + b"\n" * 3_000_000})
    sizes = [len(server.get(name)) for name in ("allocation.csv", "allocation.xlsx", "work.json")]
    assert (written() - before, list(server.folder.iterdir())) == (0, [])
    assert sizes[-1] > 3_000_000


def test_names_stay_text_in_pages_and_downloads(server, write):
    names = [
        "=1+1",
        "@SUM(A1)",
        "<r><t>x</t></r>",
        "007",
        'a"b;c',
        "<script>alert(1)</script>",
        "x\u202ey\x1b",
        "http://a.example",
    ]
    market = ms.Market({name: ["-2+3"] for name in names}, {"-2+3": names}, {"-2+3": 3})
    pages = [server.upload({"<img>.json": json.dumps(market.to_dict()).encode()})]
    server.do("copy", name="<script>")
    server.do("publish")
    server.do("move", left=5, right=len(names), reason="<img src=x>\x1b")
    pages = [
        server.get(path).decode()
        for path in (*PAGES, "person?id=5", "place?id=8", "allocation?q=%22%3E%3Cimg%3E")
    ]
    assert not re.search("<script>|<img|<r>|\u202e|\x1b", "".join(pages))
    assert "&lt;script&gt;alert(1)" in pages[1]

    book = openpyxl.load_workbook(io.BytesIO(workbook := server.get("allocation.xlsx")))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert not any(cell.hyperlink for cell in cells)
    text = server.get("allocation.csv").decode("utf-8-sig")
    assert not re.search(r'(^|,)"?[=@+-]', text, re.MULTILINE)
    expected = dict.fromkeys([*names[:3], names[5]], "-2+3")
    for path in (write("a.csv", text), write("a.xlsx", workbook)):
        assert ms.read_matching(path, market, overfill=True) == expected


def test_the_command_says_what_is_wrong(command, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen on port" in command("serve", "--port", taken.getsockname()[1])[2]
    assert "No such file" in command("serve", tmp_path / "missing.csv")[2]
    assert "go with a MARKET" in command("serve", "--ties", "lottery")[2]
