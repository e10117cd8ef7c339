"""IBM's client fails in many ways. Each gets a plain message and a remedy, and none shows the API key."""

import os
from collections.abc import Iterable

from ...errors import DeviceError

PLATFORM = "https://quantum.cloud.ibm.com"
SAVE = "Set QISKIT_IBM_TOKEN to your API key, or save it with QiskitRuntimeService.save_account."
UNREACHABLE = "IBM's quantum service does not answer. Check your connection, or try again later."


class NoAccount(DeviceError):
    """The caller should offer the Manila model."""


class JobGone(DeviceError):
    """The job will never give shots, so its record can go."""


class Refused(DeviceError):
    """IBM answered, and the answer was no."""


class TooBig(DeviceError):
    """`shots` for each circuit would fit; 0 if nothing would."""

    def __init__(self, reason: str, shots: int) -> None:
        super().__init__(reason)
        self.shots = shots


def explain(error: Exception, doing: str, secrets: Iterable[str]) -> DeviceError:
    """`doing` is `signing in`, `sending the job`, `waiting for the job` or the like."""
    # Matching by name keeps the client's import out of here, and survives its moving classes about.
    kinds = {kind.__name__ for kind in type(error).__mro__}
    cause = error.__cause__
    detail = str(getattr(error, "message", error))
    for secret in (*secrets, os.environ.get("QISKIT_IBM_TOKEN", "")):
        detail = detail.replace(secret, "[key]") if secret else detail
    detail = "".join(letter for letter in " ".join(detail.split()) if letter.isprintable())[:300]

    if "TimeoutError" in kinds:
        return DeviceError(
            f"IBM gave no answer in time while {doing}. Check your connection and try again."
        )
    if "AccountNotFoundError" in kinds:
        return NoAccount(
            f"No IBM Quantum account is set up here. Get a free one at {PLATFORM}. {SAVE}"
        )
    if "InvalidAccountError" in kinds or "ApiException" in kinds:
        status = getattr(cause or error, "status_code", None)
        if isinstance(status, int) and 400 <= status < 500:
            return Refused(f"IBM rejected your API key. Make a new one at {PLATFORM}. {SAVE}")
        if cause or status:
            return DeviceError(
                "IBM's sign-in cannot be reached. Check your network connection and any proxy."
            )
        if "channel" in detail:
            return DeviceError(
                f"Your saved account is for IBM's closed ibm_quantum channel. Get a new key at {PLATFORM}. {SAVE}"
            )
    if doing == "signing in":
        if "IBMInputValueError" in kinds:
            return DeviceError(
                f"Your account has no quantum instance, or none of that name or CRN. Create one at {PLATFORM}, "
                "or correct --instance or QISKIT_IBM_INSTANCE."
            )
        if kinds & {"ValueError", "KeyError"} and "apikey" in detail.lower():
            return DeviceError(
                "Your API key has quotes or brackets around it. Set it again without them."
            )
        if kinds & {"ValueError", "InvalidAccountError", "AttributeError", "TypeError"}:
            return DeviceError(
                f"The account file ~/.qiskit/qiskit-ibm.json is damaged. Delete it. {SAVE}"
            )
    if "IBMNotAuthorizedError" in kinds:
        return Refused(
            f"IBM did not authorise {doing}. Check at {PLATFORM} that your key may use this instance."
        )
    if "RuntimeJobMaxTimeoutError" in kinds:
        return JobGone("The job ran too long, and IBM stopped it. Ask for fewer shots.")
    if "RuntimeJobFailureError" in kinds:
        return JobGone(
            f"The job failed on the device ({detail}). Try again, or pick another with --device."
        )
    if "RuntimeInvalidStateError" in kinds:
        return JobGone(
            "The job was cancelled at IBM before it gave any shots. Start again to send a new one."
        )
    if "RuntimeJobNotFound" in kinds:
        return JobGone(
            "IBM does not know the recorded job; it may have been deleted. Start again for a new one."
        )
    if doing == "sending the job" and (
        "Client Error" in detail or "RuntimeProgramNotFound" in kinds
    ):
        return Refused(
            f"IBM refused the job ({detail}). Check your plan at {PLATFORM}, or try another --device."
        )
    if kinds & {"RequestsApiError", "IBMRuntimeError", "OSError"}:
        lost = f"The connection to IBM was lost while {doing}. Check your network."
        return DeviceError(lost if "job" in doing else UNREACHABLE)
    return DeviceError(
        f"IBM's client failed while {doing} ({type(error).__name__}: {detail}). Try again later."
    )
