"""The user's own OSRM server, over HTTP.

Only the host that the user named is ever contacted: no proxy is used and no redirect followed.
"""

import base64
import http.client
import json
import re
import ssl
import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import SplitResult, parse_qsl, quote, unquote, urlsplit

from lrp_aaa.formats.retry_after import BUSY_STATUSES, asked_pause
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.roads.router import RoadError, Router, Service

_DEFAULT_TABLE_LIMIT = 100  # of osrm-routed
_CONNECT_SECONDS = 10.0
_ANSWER_SECONDS = 60.0
_PAUSES = (0.0, 0.5, 1.0, 2.0)  # seconds before each retry
_LONGEST_PAUSE = 30.0  # whatever a Retry-After header asks for
_MOST_BYTES = 50_000_000
_TOO_LONG = (413, 414, 431)
_LONGEST_TARGET = 7000  # characters, which with the headers fit the usual limit of 8 kB
_SHORT_TARGET = 1000  # which no server finds too long
_SERVICE = re.compile(r"/(?:table|route|nearest|trip|match)/v1(?:/([^/]+))?.*$")
_URL_MARKS = "%/:=&+,;$!*'()"


class GivenAddress(str):
    """A server's public address, with the whole URL as the user gave it to this command.

    It is the permission to contact the server. Stored as JSON it becomes plain text, so a
    stored run holds no password and cannot make a later command send positions anywhere.

    Attributes:
        is_given_up: Whether the command has waited for the server's lines as long as it will.
    """

    url: str
    is_given_up = False

    @classmethod
    def of(cls, url: str) -> "GivenAddress":
        """Check a URL, and keep it behind its public address."""
        address = cls(public_address(url))
        address.url = url
        return address


def public_address(url: str) -> str:
    """Return a URL's scheme, host and port. Any other part may hold a password or a key."""
    parts = _split(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"


class Server(Router):
    """A server with OSRM's HTTP interface."""

    def __init__(self, address: GivenAddress, sites: Floats) -> None:
        super().__init__(f"the OSRM server at {address}", _DEFAULT_TABLE_LIMIT, sites)
        self._url = url = _split(address.url)
        service = _SERVICE.search(url.path)
        self._prefix = _SERVICE.sub("", url.path).rstrip("/")
        self._profile = (service and service[1]) or "driving"
        self._headers = {"User-Agent": "lrp-aaa", "Connection": "keep-alive"}
        if url.username is not None:
            login = f"{unquote(url.username)}:{unquote(url.password or '')}"
            token = base64.b64encode(login.encode(errors="replace")).decode()
            self._headers["Authorization"] = f"Basic {token}"
        secure = url.scheme == "https"
        kind = http.client.HTTPSConnection if secure else http.client.HTTPConnection
        port = url.port or kind.default_port
        self._connection = kind(str(url.hostname), port, timeout=_CONNECT_SECONDS)
        self._any_radius = False

    def close(self) -> None:
        self._connection.close()

    def doubts(self) -> list[str]:
        """Warn of a profile in the address that may make the user count on another vehicle."""
        return [
            f"the profile in the address of {self.name} selects nothing: OSRM routes the vehicle "
            "that its map was prepared for"
        ] * (self._profile not in ("driving", "car"))

    def ask(self, service: Service, positions: Floats, **options: Any) -> Mapping[str, Any]:
        if self._any_radius:
            options["radiuses"] = ["unlimited"] * len(positions)
        places = ";".join(f"{longitude:.6f},{latitude:.6f}" for longitude, latitude in positions)
        query = [f"{name}={_spelt(name, value)}" for name, value in options.items()]
        path = f"{self._prefix}/{service}/v1/{self._profile}/{places}"
        parts = (path, "&".join(filter(None, [*query, self._url.query])))
        target = "?".join(quote(part, _URL_MARKS, errors="replace") for part in parts)
        if len(target) > _LONGEST_TARGET:
            raise RoadError(f"a request to {self.name} would be too long", "TooBig")
        try:
            return self._answer(*self._get_with_retries(target))
        except RoadError as error:
            if error.code != "NoSegment" or self._any_radius:
                raise
        # The server looks for roads only so far. Lift that, to learn which site is how far off.
        self._any_radius = True
        return self.ask(service, positions, **options)

    def _get_with_retries(self, target: str) -> tuple[int, bytes]:
        """Ask again after a lost connection or a busy status.

        The first retry is at once, since osrm-routed closes a connection that has served 512
        requests or has been idle for 5 seconds. It also closes one whose request is too long.
        """
        hang_ups = 0
        for pause in (*_PAUSES, None):
            asked = 0.0
            try:
                response, body = self._get(target)
            except TimeoutError:
                raise RoadError(f"{self.name} does not answer in time") from None
            except ssl.SSLCertVerificationError as error:
                cause = f"has a certificate that cannot be trusted ({error.verify_message})"
                raise RoadError(f"{self.name} {cause}") from None
            except (OSError, http.client.HTTPException) as error:
                hang_ups += isinstance(error, ConnectionResetError | BrokenPipeError)
                if hang_ups > 1 and len(target) > _SHORT_TARGET:
                    raise RoadError(f"{self.name} hangs up on a long request", "TooBig") from None
                cause = getattr(error, "strerror", None) or "no whole HTTP answer came"
                failure = f"cannot be reached ({cause})"
            else:
                if response.status not in BUSY_STATUSES:
                    return response.status, body
                failure = f"is busy or failing (HTTP status {response.status})"
                asked = min(asked_pause(response.getheader("Retry-After", "")), _LONGEST_PAUSE)
            self.close()
            if pause is not None:
                time.sleep(max(pause, asked))
        raise RoadError(f"{self.name} {failure}")

    def _get(self, target: str) -> tuple[http.client.HTTPResponse, bytes]:
        connection, deadline = self._connection, time.monotonic() + _ANSWER_SECONDS
        connection.request("GET", target, headers=self._headers)
        connection.sock.settimeout(_ANSWER_SECONDS)
        body = bytearray()
        with connection.getresponse() as response:
            while piece := response.read1(1 << 20):
                body += piece
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(body) > _MOST_BYTES:
                    raise RoadError(f"{self.name} sends far more than was asked for")
            if response.length:
                raise http.client.IncompleteRead(b"")
        return response, bytes(body)

    def _answer(self, status: int, body: bytes) -> Mapping[str, Any]:
        try:
            answer = json.loads(body)
        except (ValueError, RecursionError):
            answer = None
        match status, answer:
            case 200, {"code": "Ok"}:
                return dict(answer)
            case 401 | 403, _:
                cause = "refuses access; a login goes in the address, as http://USER:PASSWORD@HOST"
            case _ if 300 <= status < 400:
                cause = "redirects to another address, which is not followed; give that one"
            case _ if status in _TOO_LONG:
                raise RoadError(f"{self.name} refuses a request as too long", "TooBig")
            case _, {"code": str(code)}:
                said = self._printable(f"{code}: {answer.get('message', 'no reason given')}")
                raise RoadError(f"{self.name} refuses a request ({said})", code)
            case _:
                cause = "does not answer as OSRM does; is that the right address?"
        raise RoadError(f"{self.name} {cause} (HTTP status {status})")

    def _printable(self, text: str) -> str:
        """Shorten a server's message, and take out whatever it repeats of the URL's secrets."""
        url = self._url
        secrets = [url.password or url.username or "", *self._prefix.split("/")]
        secrets += [value or name for name, value in parse_qsl(url.query, keep_blank_values=True)]
        secrets += [url.query, self._headers.get("Authorization", "").removeprefix("Basic ")]
        for secret in sorted({*secrets, *map(unquote, secrets)} - {""}, key=len, reverse=True):
            text = text.replace(secret, "...")
        return "".join(mark if mark.isprintable() else " " for mark in text[:200])


def _split(url: str) -> SplitResult:
    """Take a URL apart. No error repeats it, since it may hold a password."""
    try:
        parts = urlsplit(str(url).strip())
        host = (parts.hostname or "").encode("idna").decode()
        sound = parts.scheme in ("http", "https") and parts.port != 0
    except ValueError:
        host, sound = "", False
    if not sound or not re.fullmatch(r"[\w.:%-]+", host):
        raise InputError("--osrm needs a server's address, such as http://127.0.0.1:5000")
    if "@" in parts.path + parts.query + parts.fragment:  # a part of the login would be the host
        raise InputError("in the address of --osrm, write / ? # and @ as %2F %3F %23 and %40")
    return parts


def _spelt(name: str, value: object) -> str:
    if isinstance(value, list):
        return ("," if name == "annotations" else ";").join(map(str, value))
    return str(value).lower()
