import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from lrp_aaa.catalogue import download
from lrp_aaa.catalogue.download import fetch, local_path
from lrp_aaa.formats import retry_after
from lrp_aaa.loading import load_instance, load_targets
from lrp_aaa.problem.errors import InputError


@pytest.fixture
def server(monkeypatch, entry, public_file):
    """A loopback server whose first path segment says how it misbehaves."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            _, manner, path = self.path.split("/", 2)
            server.requests.append(path)
            mishap = server.mishaps.pop(0) if server.mishaps else None
            if manner == "hang-up" or mishap == "hang-up":
                return
            if mishap:
                self.send_response(mishap[0])
                for asked in mishap[1:]:
                    self.send_header("Retry-After", asked)
                self.end_headers()
                return
            half = public_file[: len(public_file) // 2]
            body = {"truncated": half, "broken": half, "wrong": b"<html>"}.get(manner, public_file)
            self.send_response(404 if manner == "missing" or path != entry.path else 200)
            self.send_header("Content-Length", len(public_file if manner == "broken" else body))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("LRP_AAA_OFFLINE")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
        server.mishaps, server.pauses = [], []
        monkeypatch.setattr(download, "sleep", server.pauses.append)
        monkeypatch.setattr(download, "ORIGIN", f"{server.url}/good")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_a_name_is_downloaded_on_first_use_only(server, entry, public_file):
    first, second = load_instance("20-5-1"), load_targets(["prins"])[0]
    assert first.entry == second.entry == entry
    assert first.instance.name == "coord20-5-1"
    assert server.requests == [entry.path]
    assert local_path(entry).read_bytes() == public_file


@pytest.mark.parametrize("command", ["solve 20-5-1", "bench prins", "instances fetch prins"])
def test_offline_a_missing_instance_is_refused_by_the_variables_name(
    server, call, monkeypatch, command
):
    monkeypatch.setenv("LRP_AAA_OFFLINE", "1")
    done = call(*command.split())
    assert (done.returncode, server.requests) == (2, [])
    assert "LRP_AAA_OFFLINE" in done.stderr


def test_offline_a_folder_is_still_copied_from(entry, public_file, tmp_path):
    (tmp_path / "copy" / entry.path).parent.mkdir(parents=True)
    (tmp_path / "copy" / entry.path).write_bytes(public_file)
    assert fetch(entry, str(tmp_path / "copy"))
    assert local_path(entry).read_bytes() == public_file


@pytest.mark.parametrize(
    ("manner", "cause"),
    [
        ("truncated", "checksum is wrong"),
        ("wrong", "checksum is wrong"),
        ("missing", "answered 404"),
        ("broken", "broke off|checksum is wrong"),
        ("hang-up", "connection failed"),
    ],
)
def test_a_failed_download_leaves_nothing_and_says_what_to_do(server, entry, manner, cause):
    with pytest.raises(InputError, match=f"coord20-5-1 .*({cause}).*instances fetch --from"):
        fetch(entry, f"{server.url}/{manner}")
    assert list(local_path(entry).parent.iterdir()) == []
    assert fetch(entry)


def test_a_busy_server_and_a_dropped_connection_are_tried_again(server, entry, public_file):
    server.mishaps += [(429, "7"), (503,), "hang-up", (503, "soon")]
    assert fetch(entry)
    assert server.pauses == [7, 1, 2, 4]
    assert local_path(entry).read_bytes() == public_file


def test_retry_after_may_be_a_date(server, entry, monkeypatch):
    monkeypatch.setattr(retry_after, "time", lambda: 0.0)
    server.mishaps.append((429, "Thu, 01 Jan 1970 00:00:42 GMT"))
    assert fetch(entry)
    assert server.pauses == [42]


@pytest.mark.parametrize(
    ("mishaps", "tries", "cause"),
    [([(503,)] * 9, 5, "503"), ([(429, "3600")], 1, "asks to wait 3,600 s"), ([(403,)], 1, "403")],
)
def test_retrying_has_an_end(server, entry, mishaps, tries, cause):
    server.mishaps += mishaps
    with pytest.raises(InputError, match=cause):
        fetch(entry)
    assert len(server.requests) == tries


def test_an_altered_file_in_the_users_folder_is_refused_and_kept(server, entry, public_file):
    fetch(entry)
    local_path(entry).write_bytes(public_file.replace(b"\n", b"\r\n"))
    assert not fetch(entry)
    local_path(entry).write_bytes(altered := public_file.replace(b"\n50\n", b"\n55\n"))
    with pytest.raises(InputError, match="is not the catalogue's coord20-5-1"):
        load_instance("20-5-1")
    assert local_path(entry).read_bytes() == altered


def test_a_damaged_file_in_the_cache_is_fetched_again(monkeypatch, tmp_path, server, entry):
    monkeypatch.delenv("LRP_AAA_DATA")
    monkeypatch.setattr(download.platformdirs, "user_cache_path", lambda _: tmp_path / "cache")
    fetch(entry)
    local_path(entry).write_text("15\n")
    assert load_instance("20-5-1").entry == entry
    assert len(server.requests) == 2


def test_a_folder_that_cannot_be_written_is_named_before_any_download(tmp_path, server, entry):
    (tmp_path / "data").write_text("a file, which stops even the superuser")
    with pytest.raises(InputError, match=r"cannot be saved there.*LRP_AAA_DATA"):
        fetch(entry)
    assert server.requests == []
