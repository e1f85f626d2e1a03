"""Servers that are small, busy, broken or not OSRM at all."""

import base64
import json
import time

import numpy as np
import pytest

from lrp_aaa.formats import retry_after
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.loading import load_instance
from lrp_aaa.problem.errors import InputError
from lrp_aaa.roads import server
from lrp_aaa.roads.matrices import with_roads
from tests.roads.mock_osrm import Handler
from tests.roads.town import instance_at, shops

SHOPS = instance_at([(3, 3)], shops(10))
KILOMETRES = 100 * np.abs(SHOPS.positions[:, None] - SHOPS.positions).sum(axis=2)


def distances(url):
    return with_roads(SHOPS, osrm=url).distances


def cut_short(handler):
    handler.reply(200, b'{"code": "Ok"', Content_Length=99)
    handler.hang_up()


@pytest.mark.parametrize("limit", [1, 4, 100])
def test_requests_are_split_to_fit_the_limit(mock, limit):
    mock.limit = limit
    assert distances(mock.url) == pytest.approx(KILOMETRES)


def test_requests_are_split_when_their_address_is_too_long(mock):
    mock.fault = lambda h: h.reply(414) if len(h.path) > 400 else h.reply_as_osrm()
    assert distances(mock.url) == pytest.approx(KILOMETRES)


def test_requests_are_split_when_the_server_hangs_up_on_long_ones(mock):
    many = instance_at([(3, 3)], shops(60))
    expected = with_roads(many, osrm=mock.url).fingerprint
    mock.fault = lambda h: h.hang_up() if len(h.path) > 1500 else h.reply_as_osrm()
    assert with_roads(many, osrm=mock.url).fingerprint == expected


def test_no_request_is_longer_than_servers_usually_take(mock):
    with_roads(instance_at([(3, 3)], shops(100)), osrm=f"{mock.url}?key={'k' * 4000}")
    assert max(len(path) for path, _ in mock.requests) <= 7000


def test_a_lost_connection_or_a_busy_server_is_asked_again(mock, monkeypatch):
    pauses = []
    monkeypatch.setattr(server.time, "sleep", pauses.append)
    mock.faults = [None, Handler.hang_up, cut_short]
    mock.faults += [lambda h: h.reply(429, Retry_After=7), lambda h: h.reply(503, Retry_After=9999)]
    assert distances(mock.url) == pytest.approx(KILOMETRES)
    assert pauses == [0, 0, 7, 30]


def test_a_busy_server_may_name_a_date(mock, monkeypatch):
    pauses = []
    monkeypatch.setattr(server.time, "sleep", pauses.append)
    monkeypatch.setattr(retry_after, "time", lambda: 0.0)
    mock.faults = [lambda h: h.reply(503, Retry_After="Thu, 01 Jan 1970 00:00:12 GMT")]
    assert distances(mock.url) == pytest.approx(KILOMETRES)
    assert pauses == [12]


@pytest.mark.parametrize(
    ("fault", "message", "requests"),
    [
        (Handler.hang_up, "cannot be reached", 5),
        (lambda h: h.reply(502), "busy or failing .HTTP status 502", 5),
        (lambda h: h.reply(401), "refuses access", 1),
        (lambda h: h.reply(200, b"<html>Welcome</html>"), "does not answer as OSRM does", 1),
        (lambda h: h.reply(404, [1]), "does not answer as OSRM does", 1),
        (lambda h: h.reply(400, {"code": "NotImplemented"}), "refuses a request .NotImpl", 1),
        (lambda h: h.reply(400, {"code": "TooBig"}), "TooBig", 2),
        (lambda h: h.reply(400, {"code": "NoSegment"}), "NoSegment", 2),
        (lambda h: h.reply(200, {"code": "Ok"}), "lacks distances", 1),
        (lambda h: h.reply_as_osrm(distances=None), "lacks distances", 2),
        (lambda h: h.reply_as_osrm(distances=[[1]], durations=[[1]]), "lacks distances", 2),
    ],
)
def test_a_failure_names_the_server_and_the_cause(mock, fault, message, requests):
    mock.fault = fault
    with pytest.raises(InputError, match=f"server at {mock.url} .*{message}"):
        distances(mock.url)
    assert len(mock.requests) == requests


@pytest.mark.parametrize("pause", [0.01, 0.5])
def test_a_silent_or_trickling_server_is_given_up(mock, monkeypatch, pause):
    def trickle(handler):
        handler.reply(200, Content_Length=10_000)
        for _ in range(10_000):
            time.sleep(pause)
            handler.wfile.write(b" ")

    monkeypatch.setattr(server, "_ANSWER_SECONDS", 0.1)
    mock.fault = trickle
    with pytest.raises(InputError, match="does not answer in time"):
        distances(mock.url)


def test_null_is_no_route_and_a_negative_number_is_asked_for_again(mock):
    def spoil(handler):
        answer = handler.answer()
        answer["durations"][0][1], answer["distances"][2][3] = None, -4.2
        handler.reply(200, answer)

    mock.faults = [None, spoil]
    expected = KILOMETRES.copy()
    expected[0, 1] = np.inf
    assert distances(mock.url) == pytest.approx(expected)


@pytest.mark.parametrize(("metres", "seconds"), [(-0.3, 0), (-40, 4)])
def test_a_negative_distance_is_never_taken_for_no_road(mock, metres, seconds):
    def spoil(handler):
        answer = handler.answer()
        answer["distances"][2][3], answer["durations"][2][3] = metres, seconds
        handler.reply(200, answer)

    mock.faults = [None, spoil]
    mock.fault = lambda h: (
        h.reply(400, {"code": "NoRoute"}) if "/route/" in h.path else h.reply_as_osrm()
    )
    assert distances(mock.url)[2, 3] == -metres / 1000


def test_a_table_of_zeros_gets_a_warning(mock):
    def zeros(handler):
        table = np.zeros_like(handler.answer()["distances"]).tolist()
        handler.reply_as_osrm(distances=table, durations=table)

    mock.fault = zeros
    warnings = load_instance(SHOPS, ReadOptions(osrm=mock.url)).instance.warnings
    assert [text.split(";")[0] for text in warnings] == [
        "every distance is 0",
        "every travel time is 0",
    ]


def test_no_proxy_is_used_and_no_redirect_followed(mocks, monkeypatch):
    asked, other = mocks(), mocks()
    for name in "http_proxy", "HTTP_PROXY", "all_proxy":
        monkeypatch.setenv(name, other.url)
    for name in "no_proxy", "NO_PROXY":
        monkeypatch.delenv(name, raising=False)
    asked.fault = lambda h: h.reply(307, Location=other.url + h.path)
    with pytest.raises(InputError, match="redirects"):
        distances(asked.url)
    assert len(asked.requests) == 1 and not other.requests


def test_secrets_in_the_address_reach_the_server_and_nothing_else(mock):
    url = mock.url.replace("//", "//ann:hush%2F1@") + "/hush2/?key=hush3"
    instance = with_roads(SHOPS, osrm=url)
    path, headers = mock.requests[0]
    assert path.startswith("/hush2/table/v1/driving/") and path.endswith("&key=hush3")
    assert base64.b64decode(headers["Authorization"].split()[1]) == b"ann:hush/1"
    echo = {"code": "InvalidUrl", "message": "near /hush2/ key=hush3 hush/1 \x1b[2J"}
    mock.fault = lambda h: h.reply(400, echo)
    with pytest.raises(InputError, match="InvalidUrl") as error:
        distances(url)
    shown = json.dumps(instance.annotations()) + repr(instance.roads) + str(error.value)
    assert mock.url in shown and "hush" not in shown and "\x1b" not in shown


def test_an_address_may_name_a_service_and_a_profile_which_selects_nothing(mock):
    [warning] = with_roads(SHOPS, osrm=f"{mock.url}/maps/route/v1/lorry/").warnings
    assert "selects nothing" in warning
    assert mock.requests[0][0].startswith("/maps/table/v1/lorry/10.")


@pytest.mark.parametrize(
    "url",
    [
        "",
        "127.0.0.1:5000",
        "ann:hush@127.0.0.1",
        "file:///hush",
        "http://",
        "http://[::1",
        "http://ann:hush@127.0.0.1:port",
        "http://ann:hush@127.0.0.1:0",
        "http://ann:hush/1@127.0.0.1",
        "http://127.0.0.1:1/hush@127.0.0.1",
        "http://127.0.0.1 hush",
    ],
)
def test_a_bad_address_is_refused_without_repeating_it(url):
    with pytest.raises(InputError, match="--osrm") as error:
        server.public_address(url)
    assert "hush" not in str(error.value)
