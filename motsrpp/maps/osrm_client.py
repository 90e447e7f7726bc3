"""Asking an OSRM server over HTTP, within bounds of time, tries and size."""

import base64
import http.client
import re
import threading
import urllib.request
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from time import sleep
from typing import NamedTuple
from urllib.parse import quote, unquote, unquote_to_bytes, urlsplit

import orjson

from motsrpp import __version__
from motsrpp.errors import InputError, ServiceError, quoted
from motsrpp.formats.fields import Record

MAX_ANSWER_BYTES = 64 * 2**20
FIRST_PAUSE, LONGEST_PAUSE = 0.5, 30.0  # seconds between tries
_BUSY = (408, 429, 500, 502, 503, 504)
_URL_CHARACTERS = "/%:@!$&'()*+,;=?"
_CURES = {
    "TooBig": "lower --request-size",
    "NoRoute": "plan with tsrpp-roads, which finds the job that no road reaches",
    "NoSegment": "check that the server's map covers every place",
}
_CHECK_URL = "check that --osrm is the server's base URL"

Place = Sequence[float]  # (lat, lon)


class _Reply(NamedTuple):
    status: int
    retry_after: str
    body: bytes


class Server:
    """An OSRM server. Any part of its URL but the host may be a secret, so messages show only `name`."""

    def __init__(self, url: str, *, profile: str = "driving", timeout: float = 30, retries: int = 2) -> None:
        try:
            parts = urlsplit(url)
            host = parts.netloc.rpartition("@")[2].encode("idna").decode()
            # An "@" further on is a password cut short by its own "/", "?" or "#".
            valid = (
                parts.hostname and parts.port != 0 and "@" not in parts.path + parts.query + parts.fragment
            )
            self._path, self._query = (quote(text, _URL_CHARACTERS) for text in (parts.path, parts.query))
            login = unquote_to_bytes(f"{parts.username}:{parts.password or ''}")
        except ValueError:
            valid = False
        if not valid or parts.scheme not in ("http", "https") or not re.fullmatch(r"[\w.:\[\]-]+", host):
            raise InputError(
                "--osrm: give a URL such as http://localhost:5000 or https://user:password@host/osrm, "
                "with any / ? # @ in the password percent-encoded"
            )
        if not re.fullmatch(r"[A-Za-z0-9_-]+", profile):
            raise InputError(f"--profile is {quoted(profile)}; give one word, such as driving")
        self.name = f"{parts.scheme}://{host}"
        self._profile, self._timeout, self._retries = profile, timeout, retries
        self._headers = {"User-Agent": f"motsrpp/{__version__}"}
        secrets = [parts.password or parts.username or "", self._path.strip("/")]
        secrets += [pair.split("=", 1)[-1] for pair in self._query.split("&")]
        if parts.username is not None:
            secrets.append(base64.b64encode(login).decode())
            self._headers["Authorization"] = f"Basic {secrets[-1]}"
        self._secrets = sorted({*secrets, *map(unquote, secrets)} - {""}, key=len, reverse=True)

    def ask(self, service: str, places: Sequence[Place], options: Mapping[str, str]) -> Record:
        """The answer of `service`, whose code is "Ok"."""
        coordinates = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in places)
        pairs = [f"{key}={value}" for key, value in {**options, "generate_hints": "false"}.items()]
        query = "&".join(filter(None, [*pairs, self._query]))
        path = f"{self._path.rstrip('/')}/{service}/v1/{self._profile}/{coordinates}"
        return self._answer(self._persist(f"{self.name}{path}?{query}"))

    def failure(self, problem: str, cure: str = _CHECK_URL) -> ServiceError:
        """The error for something that this server did."""
        return ServiceError(f"OSRM at {self.name}: {problem}; {cure}")

    def _persist(self, url: str) -> _Reply:
        for tried in range(1, self._retries + 2):
            pause = FIRST_PAUSE * 2 ** (tried - 1)
            try:
                reply = self._fetch_in_time(url)
            except (OSError, http.client.HTTPException) as error:
                problem = self._describe(getattr(error, "reason", None) or error)
            else:
                if reply.status not in _BUSY:
                    return reply
                problem = f"HTTP {reply.status}"
                if re.fullmatch("[0-9]{1,9}", reply.retry_after):
                    pause = int(reply.retry_after)
            if tried <= self._retries:
                sleep(min(pause, LONGEST_PAUSE))
        tries = "1 try" if tried == 1 else f"{tried} tries"
        raise self.failure(f"{problem} ({tries})", "check the server, or raise --timeout or --retries")

    def _describe(self, error: object) -> str:
        if isinstance(error, TimeoutError):
            return f"no whole answer within {self._timeout:g} s"
        if isinstance(error, http.client.HTTPException):
            return "the answer is cut off or is not HTTP"
        return self._without_secrets(getattr(error, "strerror", None) or str(error))

    def _fetch_in_time(self, url: str) -> _Reply:
        """A socket's time-out bounds neither a name look-up nor a trickle of bytes; a thread's does."""
        outcome: Future[_Reply] = Future()

        def fetch() -> None:
            try:
                outcome.set_result(self._fetch(url))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=fetch, daemon=True).start()
        return outcome.result(self._timeout)

    def _fetch(self, url: str) -> _Reply:
        # No redirect handler: the customers' places and the password go only where the user said.
        opener = urllib.request.OpenerDirector()
        opener.add_handler(urllib.request.ProxyHandler())
        opener.add_handler(urllib.request.UnknownHandler())
        opener.add_handler(urllib.request.HTTPHandler())
        opener.add_handler(urllib.request.HTTPSHandler())
        with opener.open(urllib.request.Request(url, headers=self._headers), timeout=self._timeout) as reply:
            body = reply.read(MAX_ANSWER_BYTES + 1)
            if len(body) > MAX_ANSWER_BYTES:
                raise self.failure(f"the answer is over the limit of {MAX_ANSWER_BYTES >> 20} MiB")
            if reply.length:
                raise http.client.IncompleteRead(b"")
            return _Reply(reply.status, reply.headers.get("Retry-After", ""), body)

    def _answer(self, reply: _Reply) -> Record:
        if 300 <= reply.status < 400:
            raise self.failure(f"HTTP {reply.status}, a redirect", "give --osrm the final URL")
        if reply.status in (401, 403):
            raise self.failure(f"HTTP {reply.status}", "check the password or key in --osrm")
        if reply.status == 414:
            raise self.failure("HTTP 414, the request is too long", _CURES["TooBig"])
        try:
            answer = orjson.loads(reply.body)
        except orjson.JSONDecodeError:
            answer = None
        if not isinstance(answer, dict) or not isinstance(code := answer.get("code"), str):
            raise self.failure(f"HTTP {reply.status} with an answer that is not OSRM's")
        if code != "Ok" or reply.status != 200:
            said = self._without_secrets(f"{code}: {answer.get('message', 'no message')}")
            raise self.failure(f"HTTP {reply.status}, {quoted(said, 160)}", _CURES.get(code, _CHECK_URL))
        return answer

    def _without_secrets(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return text
