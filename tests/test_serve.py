"""The workbench's server: its guards, its file, its workers, and how it starts and stops."""

import codecs
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from workbench import LONG_SEARCH, example, serving

from gearnet import InputError, limits
from gearnet.files.sources import bundled
from gearnet.serving.train_file import EditedFile, start_with

TEXT = example("2kh")
SEARCH = {"job": "search", "id": "long", "form": LONG_SEARCH}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("serve") / "train.toml"
    path.write_text(TEXT, "utf-8")
    return path


@pytest.fixture(scope="module")
def server(path):
    with serving(path, "--no-browser") as server:
        yield server


@pytest.mark.parametrize(
    "wrong",
    [
        {"Host": "gears.example"},
        {"Host": "gears.example:{port}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://gears.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"token": None},
        {"token": ""},
        {"token": "wröng"},
    ],
    ids=str,
)
def test_a_foreign_request_can_neither_read_nor_write(server, path, wrong):
    wrong = {name: value and value.format(port=server.port) for name, value in wrong.items()}
    saving = {"text": "lost", "revision": server.json("GET", "/api/file")["revision"]}
    assert server.status("GET", "/api/start", **wrong) == 403
    assert server.status("GET", "/api/file", **wrong) == 403
    assert server.status("PUT", "/api/file", saving, **wrong) == 403
    assert server.status("POST", "/api/ask", {"job": "library"}, **wrong) == 403
    assert server.status("GET", "/", **wrong) == (200 if "token" in wrong else 403)
    assert path.read_text("utf-8") == TEXT


def test_its_own_page_is_served_under_a_strict_policy(server):
    assert server.address.startswith("http://127.0.0.1:")
    assert server.status("GET", "/api/file", Origin=server.origin) == 200
    with server.response("GET", "/") as response:
        policy = response.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


@pytest.mark.parametrize("name", ["routes.py", "..%2Froutes.py", "../routes.py", "page.js"])
def test_only_the_files_of_the_page_are_served(server, name):
    assert server.status("GET", f"/static/{name}") == 404


def test_size_limits_and_malformed_requests(server, path):
    too_long = "#" * (limits.FILE_BYTES + 1)
    assert "limit of 8 MB" in server.ask(job="show", text=too_long)["error"]["message"]
    saving = {"text": too_long, "revision": server.json("GET", "/api/file")["revision"]}
    assert "limit of 8 MB" in server.json("PUT", "/api/file", saving)["error"]
    assert server.status("POST", "/api/ask", {"job": "show", "text": 3 * too_long}) == 413
    for body in ("", "[", "[" * 100_000, '{"job": "eval"}', '{"job": "show", "text": 1}'):
        assert server.status("POST", "/api/ask", body) == 400
    assert path.read_text("utf-8") == TEXT


def test_a_search_holds_nothing_up_and_gives_its_best_when_cancelled(server):
    with server.response("POST", "/api/ask", SEARCH) as search:
        while json.loads(search.readline())["progress"]["done"] == 0:
            pass
        assert "Ratio 21/4" in server.ask(job="show", text=TEXT)["answer"]["html"]
        server.json("POST", "/api/cancel/long")
        *_, last = search
    assert "INCOMPLETE" in json.loads(last)["found"]["html"]


def test_dropped_questions_do_not_use_up_the_workers(server):
    for _ in range(6):
        with server.response("POST", "/api/ask", SEARCH) as search:
            assert "progress" in json.loads(search.readline())
    assert "Ratio 21/4" in server.ask(job="show", text=TEXT)["answer"]["html"]


def test_a_port_in_use_and_a_missing_file(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = cli(f"serve --no-browser --port {port}")
    assert (run.code, run.out) == (2, "")
    assert f"port {port} is in use. Choose another with --port" in run.err
    run = cli("serve --no-browser 2hk")
    assert (run.code, 'Did you mean "2kh"?' in run.err) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_example_of_the_help_opens_the_browser_and_ctrl_c_stops_everything(cli, tmp_path):
    opened = tmp_path / "opened"
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > {opened}.part; mv {opened}.part {opened}\n')
    browser.chmod(0o755)
    arguments = re.search(r"Example:\s+gearnet serve (.*)", cli("serve --help").out)[1].split()
    with serving(
        *arguments,
        env={**os.environ, "BROWSER": str(browser)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell may ignore it
    ) as server:
        deadline = time.monotonic() + 60
        while not opened.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        assert opened.read_text().strip() == server.address
        assert server.status("PUT", "/api/file", {"text": "", "revision": ""}) == 404

        with server.response("POST", "/api/ask", SEARCH) as search:
            search.readline()
            pid = server.process.pid
            workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
            server.process.send_signal(signal.SIGINT)
            assert server.process.wait(30) == 0
        assert workers
        assert [worker for worker in workers if Path("/proc", worker).exists()] == []
        assert "Traceback" not in server.process.stderr.read()


def test_an_example_has_no_file_to_save_over(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert start_with("2KH")[:3] == ("2kh", None, TEXT)
    assert start_with(str(bundled()["2kh"])).file is not None


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
        (b"", "utf-16-le"),
        (b"", "cp1250"),
    ],
)
def test_saving_keeps_the_form_of_the_file(tmp_path, mark, encoding, line_end):
    def as_bytes(text):
        return mark + text.replace("\n", line_end).encode(encoding)

    path = tmp_path / "train.toml"
    path.write_bytes(as_bytes(TEXT))
    file = EditedFile(path, None)
    typed = TEXT.replace("24", "27") + "\n\t# koło, and no line end  "
    assert file.read().text == TEXT
    assert file.save(typed, file.read().revision)
    assert (path.read_bytes(), file.read().text) == (as_bytes(typed), typed)


def test_a_save_never_loses_what_is_on_disk(tmp_path):
    path = tmp_path / "train.toml"
    path.write_bytes(TEXT.encode("cp1250"))
    file = EditedFile(path, "cp1250")
    first = file.read().revision
    with pytest.raises(InputError, match='line 2: the file is in cp1250, which has no "ω"'):
        file.save("\n# ω", first)
    assert path.read_bytes() == TEXT.encode("cp1250")

    path.write_bytes(b"# theirs")
    assert not file.save("# mine", first)
    path.write_bytes(b"\0\1\2")
    with pytest.raises(InputError, match="would be lost"):
        file.save("# mine", file.read().revision)
    assert path.read_bytes() == b"\0\1\2"

    path.unlink()
    assert file.save("# mine", first)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"# mine"]
