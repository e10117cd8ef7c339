"""A plain message and a remedy for each way that IBM's client fails. None shows the API key."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

from ...errors import DeviceError, one_line
from ...files.errorlog import ACCOUNT_FILE, log_error, without_keys


@dataclass(frozen=True)
class Route:
    """One of the two ways to the live path. A remedy is worded for the one that the user took."""

    next_try: str
    """What the user does to try again, as the subject of a sentence."""
    other_device: str
    other_instance: str

    @property
    def recorded(self) -> str:
        return f"The job is recorded: {self.next_try} collects it and sends nothing new."


COMMAND_LINE = Route(
    next_try="the next start with --hardware",
    other_device="pick another with --device",
    other_instance="name another with --instance",
)
"""Our commands and the app, which sign in by themselves."""

PYTHON = Route(
    next_try="the same call again",
    other_device="pass another device",
    other_instance="pass a device of another instance",
)
"""A program that passes a device from a service of its own."""


@dataclass(frozen=True)
class Step:
    """What we were doing when the client failed. One failure can mean several things."""

    doing: str
    """Such as "waiting for the job"."""
    about_job: bool = False


SIGNING_IN = Step("signing in")
SENDING = Step("sending the job", about_job=True)


# Reading what went wrong out of an error of IBM's client. It has few types for its many failures,
# so some can be told only by its words.

LONGEST_DETAIL = 300
GAVE_UP = re.compile(r"too many (\d{3}) error responses")
"""Where the client has tried a request six times, only this text has the HTTP status."""


class Failure:
    """An error of the client's, and the step during which it came."""

    def __init__(self, error: Exception, step: Step, keys: Sequence[str]) -> None:
        self.error = error
        self.step = step
        self.keys = keys
        """Those of a program's own service, which the error log could not know to hide."""
        self._chain = _with_causes(error)
        self.has_cause = len(self._chain) > 1
        self.status = _http_status(self._chain)
        """Of IBM's reply, or None if there was no reply."""
        words = _ibms_words(self._chain) or _message(error)
        self.detail = one_line(without_keys(words, keys))[:LONGEST_DETAIL]

    def is_a(self, *names: str) -> bool:
        """Matching by name needs no import of the client, and survives its moving classes about."""
        ancestors = type(self.error).__mro__
        return any(ancestor.__name__ in names for ancestor in ancestors)

    def mentions(self, *phrases: str) -> bool:
        """Whether the error, or any of its causes, has one of these in its text."""
        text = " ".join(_message(error) for error in self._chain)
        return any(phrase in text for phrase in phrases)

    @property
    def refused(self) -> bool:
        """Whether IBM answered that the request was at fault."""
        return self.status is not None and 400 <= self.status < 500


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


# Our own errors, and which of them each failure becomes.

PLATFORM = "https://quantum.cloud.ibm.com"
SAVE_ACCOUNT = (
    'QiskitRuntimeService.save_account(token="YOUR_KEY", set_as_default=True, overwrite=True)'
)
"""Without the last two arguments, an account that was saved earlier stays in use."""
SEND_ANEW = "Try again to send a new one."


class NoAccount(DeviceError):
    """No IBM account is set up. The caller should offer the Manila model."""


class NoInstance(DeviceError):
    """The account lacks the instance that is asked for, or has none at all."""


class JobGone(DeviceError):
    """The job will never give shots, so its record can be deleted."""


class Lasting(DeviceError):
    """Asking the same again is likely to fail the same way."""


class Refused(Lasting):
    """IBM answered, and the answer was no."""


class Unreachable(DeviceError):
    """IBM gave no answer to a request that is not about a job."""


class Unsure(DeviceError):
    """We cannot tell whether a job reached IBM. No other may be sent until we can."""


def explain(failure: Failure, route: Route) -> DeviceError:
    """Our error for one of the client's. One that we do not know goes into the error log."""
    known = (
        _busy_failure(failure)
        or _proxy_failure(failure)
        or _key_failure(failure, route)
        or _set_up_failure(failure, route)
        or _job_failure(failure, route)
        or _refusal(failure, route)
        or _connection_failure(failure)
    )
    if known:
        return known
    logged = log_error(failure.error, failure.keys)
    return Lasting(f"IBM's client failed while {failure.step.doing}. {logged}")


def key_is_in_environment() -> bool:
    """If so, the client does not look at the account file."""
    return bool(os.environ.get("QISKIT_IBM_TOKEN"))


def _where_the_key_goes(route: Route) -> str:
    if route is PYTHON:
        return "Make your QiskitRuntimeService with that key."
    if key_is_in_environment():
        return "Set QISKIT_IBM_TOKEN to that key."
    return f"Set QISKIT_IBM_TOKEN to your API key, or save it in Python with {SAVE_ACCOUNT}."


# Each of the following knows one family of failures, and returns None for any other.


def _busy_failure(failure: Failure) -> DeviceError | None:
    doing = failure.step.doing
    if failure.is_a("TimeoutError"):
        remedy = "Check your connection and try again."
        return DeviceError(f"IBM gave no answer in time while {doing}. {remedy}")
    if failure.status == HTTPStatus.TOO_MANY_REQUESTS and not _too_many_jobs(failure):
        remedy = "Wait a minute and try again."
        return DeviceError(f"IBM had too many requests while {doing}. {remedy}")
    if failure.status and failure.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        cause = f"IBM's server failed while {doing} (HTTP {failure.status})."
        return DeviceError(f"{cause} Try again later.")
    return None


def _proxy_failure(failure: Failure) -> DeviceError | None:
    """The client's own words are left out, since they can hold the proxy's password."""
    if failure.mentions("CERTIFICATE_VERIFY_FAILED", "TLS CA certificate bundle"):
        return DeviceError(
            "The certificate of IBM's server could not be verified. Check the computer's clock. "
            "If your network inspects traffic, set REQUESTS_CA_BUNDLE to the file of the network's "
            "own certificate, or use another network."
        )
    if failure.mentions("Missing dependencies for SOCKS"):
        remedy = "Install it in antiquiz's environment, or use another network."
        return DeviceError(f"Your SOCKS proxy needs the package PySocks. {remedy}")
    # The client hands an NTLM login, as `auth`, to a library that takes no such argument.
    if failure.mentions("unexpected keyword argument 'auth'", "NTLM authentication"):
        return DeviceError(
            f"IBM's client cannot sign in through the NTLM proxy that is saved in {ACCOUNT_FILE}. "
            "Set QISKIT_IBM_TOKEN to your API key, so that the file is not used. Then use another "
            "network, or set HTTPS_PROXY to a proxy that needs no NTLM login."
        )
    if failure.mentions("Invalid proxy configuration", "ProxyConfiguration"):
        return DeviceError(f"IBM's client cannot read `proxies` in {ACCOUNT_FILE}. Correct it.")
    return None


def _key_failure(failure: Failure, route: Route) -> DeviceError | None:
    where = _where_the_key_goes(route)
    if failure.is_a("AccountNotFoundError"):
        remedy = f"Get a free one at {PLATFORM}, and make an instance and an API key there."
        return NoAccount(f"No IBM Quantum account is set up here. {remedy} {where}")
    if not failure.is_a("InvalidAccountError", "ApiException"):
        return None
    # The client reports a wrong key and a lost connection alike. The HTTP status tells them apart.
    if failure.refused:
        return Refused(f"IBM rejected your API key. Make a new one at {PLATFORM}. {where}")
    if failure.has_cause:
        remedy = "Check your network connection and any proxy."
        return DeviceError(f"IBM's sign-in cannot be reached. {remedy}")
    if "channel" in failure.detail and key_is_in_environment():
        return DeviceError("QISKIT_IBM_CHANNEL names a channel that IBM does not have. Unset it.")
    if "channel" in failure.detail:
        cause = f"The default account in {ACCOUNT_FILE} is for IBM's closed ibm_quantum channel."
        return DeviceError(f"{cause} You need a key from {PLATFORM}. {where}")
    return None


def _set_up_failure(failure: Failure, route: Route) -> DeviceError | None:
    if failure.step != SIGNING_IN or route is PYTHON:
        return None
    if failure.is_a("IBMInputValueError"):
        return NoInstance(f"Your account has no quantum instance. Create one at {PLATFORM}.")
    if failure.is_a("ValueError", "KeyError") and "apikey" in failure.detail.lower():
        remedy = "Set it again without them."
        return DeviceError(f"Your API key has quotes or brackets around it. {remedy}")
    if key_is_in_environment():
        return None
    # The file may hold the only copy of a key, so we never advise deleting it.
    detail = failure.detail
    remedy = f"Correct it, or rename it and start anew: {_where_the_key_goes(route)}"
    if failure.is_a("JSONDecodeError", "UnicodeError"):
        return DeviceError(f"The account file {ACCOUNT_FILE} is damaged ({detail}). {remedy}")
    if failure.is_a("ValueError", "InvalidAccountError", "AttributeError", "TypeError"):
        return DeviceError(f"IBM's client cannot use {ACCOUNT_FILE} ({detail}). {remedy}")
    return None


def _job_failure(failure: Failure, route: Route) -> DeviceError | None:
    if failure.is_a("RuntimeJobMaxTimeoutError"):
        remedy = f"Ask for fewer shots, or {route.other_device}."
        return JobGone(f"The job ran too long, and IBM stopped it at its cap. {remedy}")
    if failure.is_a("RuntimeJobFailureError"):
        remedy = f"Try again, or {route.other_device}."
        return JobGone(f"The job failed on the device ({failure.detail}). {remedy}")
    if failure.is_a("RuntimeInvalidStateError"):
        return JobGone(f"The job was cancelled at IBM before it gave any shots. {SEND_ANEW}")
    if failure.is_a("RuntimeJobNotFound"):
        return JobGone(f"IBM does not know the recorded job; it may have been deleted. {SEND_ANEW}")
    return None


def _refusal(failure: Failure, route: Route) -> DeviceError | None:
    if not failure.refused:
        return None
    doing = failure.step.doing
    detail = failure.detail
    check_access = f"Check at {PLATFORM} that your key may use this instance"
    if failure.status == HTTPStatus.UNAUTHORIZED:
        return Refused(f"IBM did not authorise {doing}. {check_access}.")
    if _too_many_jobs(failure):
        cause = f"IBM refused the job, because too many of yours are waiting ({detail})."
        remedy = f"Wait for one to end, or cancel one at {PLATFORM}."
        return Refused(f"{cause} The limit is for all devices together. {remedy}")
    if failure.step == SENDING:
        remedy = f"Check your plan at {PLATFORM}, or {route.other_device}."
        return Refused(f"IBM refused the job ({detail}). {remedy}")
    if failure.status == HTTPStatus.FORBIDDEN:
        remedy = f"{check_access}, or {route.other_instance}."
        return Refused(f"IBM denied access to the instance while {doing} ({detail}). {remedy}")
    if failure.step.about_job:
        return Refused(f"IBM refused the request while {doing} ({detail}).")
    return None


def _too_many_jobs(failure: Failure) -> bool:
    return failure.step == SENDING and "pending" in failure.detail.lower()


def _connection_failure(failure: Failure) -> DeviceError | None:
    if not failure.is_a("RequestsApiError", "IBMRuntimeError", "OSError"):
        return None
    if failure.step.about_job:  # IBM has answered before, or there would be no job
        cause = f"The connection to IBM was lost while {failure.step.doing}."
        return DeviceError(f"{cause} Check your network.")
    return Unreachable(
        "IBM's quantum service does not answer. Check your connection, or try again later."
    )
