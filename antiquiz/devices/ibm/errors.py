"""A plain message and a remedy for each way that IBM's client fails. None shows the API key."""

import os
from collections.abc import Iterable

from ...errors import DeviceError

PLATFORM = "https://quantum.cloud.ibm.com"
SAVE_KEY = (
    "Set QISKIT_IBM_TOKEN to your API key, or save it with QiskitRuntimeService.save_account."
)
UNREACHABLE = "IBM's quantum service does not answer. Check your connection, or try again later."
LONGEST_DETAIL = 300

# Some failures mean something else during these two steps than during the others.
SIGNING_IN = "signing in"
SENDING = "sending the job"


class NoAccount(DeviceError):
    """No IBM account is set up. The caller should offer the Manila model."""


class JobGone(DeviceError):
    """The job will never give shots, so its record can be deleted."""


class Refused(DeviceError):
    """IBM answered, and the answer was no."""


class TooBig(DeviceError):
    """The job is past the quota or IBM's limit. `shots` of each circuit would fit; it may be 0."""

    def __init__(self, reason: str, shots: int) -> None:
        super().__init__(reason)
        self.shots = shots


def explain(error: Exception, doing: str, keys: Iterable[str]) -> DeviceError:
    """Our error for one of the client's. `doing` is the step, such as "waiting for the job"."""
    # Matching classes by name needs no import of the client, and survives its moving them about.
    classes = {ancestor.__name__ for ancestor in type(error).__mro__}
    detail = _safe_detail(error, keys)

    if "TimeoutError" in classes:
        remedy = "Check your connection and try again."
        return DeviceError(f"IBM gave no answer in time while {doing}. {remedy}")
    known = (
        _account_failure(error, classes, detail)
        or _sign_in_failure(classes, detail, doing)
        or _authorisation_failure(classes, doing)
        or _job_failure(classes, detail)
        or _sending_failure(classes, detail, doing)
        or _connection_failure(classes, doing)
    )
    if known:
        return known
    cause = f"{type(error).__name__}: {detail}"
    return DeviceError(f"IBM's client failed while {doing} ({cause}). Try again later.")


def _safe_detail(error: Exception, keys: Iterable[str]) -> str:
    """The client's own message as one short printable line, with every API key taken out."""
    message = str(getattr(error, "message", error))
    for key in (*keys, os.environ.get("QISKIT_IBM_TOKEN", "")):
        if key:
            message = message.replace(key, "[key]")
    one_line = " ".join(message.split())
    printable = "".join(letter for letter in one_line if letter.isprintable())
    return printable[:LONGEST_DETAIL]


# Each of the following knows one family of failures, and returns None for any other.


def _account_failure(error: Exception, classes: set[str], detail: str) -> DeviceError | None:
    if "AccountNotFoundError" in classes:
        remedy = f"Get a free one at {PLATFORM}. {SAVE_KEY}"
        return NoAccount(f"No IBM Quantum account is set up here. {remedy}")
    if not classes & {"InvalidAccountError", "ApiException"}:
        return None
    # The client reports a wrong key and a lost connection alike. The HTTP status tells them apart.
    cause = error.__cause__
    http_status = getattr(cause or error, "status_code", None)
    if isinstance(http_status, int) and 400 <= http_status < 500:
        return Refused(f"IBM rejected your API key. Make a new one at {PLATFORM}. {SAVE_KEY}")
    if cause or http_status:
        remedy = "Check your network connection and any proxy."
        return DeviceError(f"IBM's sign-in cannot be reached. {remedy}")
    if "channel" in detail:
        remedy = f"Get a new key at {PLATFORM}. {SAVE_KEY}"
        return DeviceError(f"Your saved account is for IBM's closed ibm_quantum channel. {remedy}")
    return None


def _sign_in_failure(classes: set[str], detail: str, doing: str) -> DeviceError | None:
    if doing != SIGNING_IN:
        return None
    if "IBMInputValueError" in classes:
        return DeviceError(
            "Your account has no quantum instance, or none of that name or CRN. "
            f"Create one at {PLATFORM}, or correct --instance or QISKIT_IBM_INSTANCE."
        )
    if classes & {"ValueError", "KeyError"} and "apikey" in detail.lower():
        remedy = "Set it again without them."
        return DeviceError(f"Your API key has quotes or brackets around it. {remedy}")
    if classes & {"ValueError", "InvalidAccountError", "AttributeError", "TypeError"}:
        remedy = f"Delete it. {SAVE_KEY}"
        return DeviceError(f"The account file ~/.qiskit/qiskit-ibm.json is damaged. {remedy}")
    return None


def _authorisation_failure(classes: set[str], doing: str) -> DeviceError | None:
    if "IBMNotAuthorizedError" in classes:
        remedy = f"Check at {PLATFORM} that your key may use this instance."
        return Refused(f"IBM did not authorise {doing}. {remedy}")
    return None


def _job_failure(classes: set[str], detail: str) -> DeviceError | None:
    if "RuntimeJobMaxTimeoutError" in classes:
        return JobGone("The job ran too long, and IBM stopped it. Ask for fewer shots.")
    if "RuntimeJobFailureError" in classes:
        remedy = "Try again, or pick another with --device."
        return JobGone(f"The job failed on the device ({detail}). {remedy}")
    if "RuntimeInvalidStateError" in classes:
        remedy = "Start again to send a new one."
        return JobGone(f"The job was cancelled at IBM before it gave any shots. {remedy}")
    if "RuntimeJobNotFound" in classes:
        remedy = "Start again for a new one."
        return JobGone(f"IBM does not know the recorded job; it may have been deleted. {remedy}")
    return None


def _sending_failure(classes: set[str], detail: str, doing: str) -> DeviceError | None:
    if doing != SENDING:
        return None
    if "Client Error" in detail or "RuntimeProgramNotFound" in classes:
        remedy = f"Check your plan at {PLATFORM}, or try another --device."
        return Refused(f"IBM refused the job ({detail}). {remedy}")
    return None


def _connection_failure(classes: set[str], doing: str) -> DeviceError | None:
    if not classes & {"RequestsApiError", "IBMRuntimeError", "OSError"}:
        return None
    if "job" in doing:  # IBM has answered before, or there would be no job
        return DeviceError(f"The connection to IBM was lost while {doing}. Check your network.")
    return DeviceError(UNREACHABLE)
