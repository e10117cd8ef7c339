"""Reading what went wrong out of an error of IBM's client. Nothing here gives out the API key."""

import os
import re
from collections.abc import Iterable
from typing import Any

LONGEST_DETAIL = 300
GAVE_UP = re.compile(r"too many (\d{3}) error responses")
"""Where the client has tried a request six times, only this text has the HTTP status."""


class ClientError(Exception):
    """Stands in the error log for an error of the client's, whose own text may hold a key."""


class Failure:
    """An error of the client's, during a step such as "waiting for the job"."""

    def __init__(self, error: Exception, doing: str, keys: Iterable[str]) -> None:
        self.doing = doing
        self._keys = [*keys, os.environ.get("QISKIT_IBM_TOKEN", "")]
        self._chain = _with_causes(error)
        self.has_cause = len(self._chain) > 1
        self.status = _http_status(self._chain)
        """Of IBM's reply, or None if there was no reply."""
        self.detail = self._safe(_ibms_words(self._chain) or _message(error))
        """One short printable line."""

    def is_a(self, *names: str) -> bool:
        """Matching by name needs no import of the client, and survives its moving classes about."""
        ancestors = type(self._chain[0]).__mro__
        return any(ancestor.__name__ in names for ancestor in ancestors)

    def mentions(self, *phrases: str) -> bool:
        """Whether the error, or any of its causes, has one of these in its text."""
        text = " ".join(_message(error) for error in self._chain)
        return any(phrase in text for phrase in phrases)

    @property
    def refused(self) -> bool:
        """Whether IBM answered that the request was at fault."""
        return self.status is not None and 400 <= self.status < 500

    def for_the_log(self) -> ClientError:
        """The error and its causes, with their tracebacks but without keys."""
        copies: list[ClientError] = []
        for error in self._chain:
            copy = ClientError(f"{type(error).__name__}: {self._safe(_message(error))}")
            if copies:
                copies[-1].__cause__ = copy
            copies.append(copy.with_traceback(error.__traceback__))
        return copies[0]

    def _safe(self, message: str) -> str:
        for key in self._keys:
            if key:
                message = message.replace(key, "[key]")
        one_line = " ".join(message.split())
        printable = "".join(letter for letter in one_line if letter.isprintable())
        return printable[:LONGEST_DETAIL]


def _with_causes(error: BaseException) -> list[BaseException]:
    """The client wraps its errors, and the reply is with one of those inside."""
    chain = []
    link: BaseException | None = error
    while link is not None and link not in chain:
        chain.append(link)
        link = link.__cause__ or link.__context__
    return chain


def _message(error: BaseException) -> str:
    return str(getattr(error, "message", error))


def _reply(chain: list[BaseException]) -> Any:
    """IBM's HTTP reply, or None. The client's two libraries keep it under different names."""
    for error in chain:
        for name in ("response", "http_response"):
            reply = getattr(error, name, None)
            if reply is not None:
                return reply
    return None


def _http_status(chain: list[BaseException]) -> int | None:
    reply = _reply(chain)
    if reply is not None:
        return int(reply.status_code)
    for error in chain:
        gave_up = GAVE_UP.search(_message(error))
        if gave_up:
            return int(gave_up[1])
    return None


def _ibms_words(chain: list[BaseException]) -> str:
    """The message in a reply such as {"errors": [{"message": ...}]}, or "" if there is none."""
    try:
        return str(_reply(chain).json()["errors"][0]["message"])
    except (AttributeError, LookupError, TypeError, ValueError):
        return ""
