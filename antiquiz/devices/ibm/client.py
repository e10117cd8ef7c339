"""Loading IBM's client, and all that we need of it beyond its public interface.

That is four private names, of the one minor version that pyproject.toml allows. Each has a comment
that says why no public one will do.
"""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

CLIENT_LOGGERS = ("qiskit_ibm_runtime", "ibm-cloud-sdk-core", "urllib3")
CLIENT_MODULES = r"(qiskit_ibm_runtime|ibm_\w+|samplomatic|jwt|antiquiz\.devices)"
"""Matches the modules that the client's warnings come from, and ours, which some of them blame."""
SIGN_IN_SETTINGS = ("channel", "token", "url", "proxies", "verify", "private_endpoint")


def load() -> Any:
    import qiskit_ibm_runtime

    return qiskit_ibm_runtime


def silence() -> None:
    """For our own commands and app only, since it lasts as long as the process.

    The client's log and warnings would garble the screen, and can quote a request. We report the
    quota and the job's status ourselves.
    """
    for name in CLIENT_LOGGERS:
        logger = logging.getLogger(name)
        logger.handlers = [logging.NullHandler()]
        logger.propagate = False
    warnings.filterwarnings("ignore", module=CLIENT_MODULES)


def on_instance(service: Any, crn: str) -> Any:
    """A new service for the same account, which knows this instance only.

    One that knows several answers for whichever it used last, and changes that as it works. It even
    sends a job to the first instance that has a device of that name, whichever the device is from.
    """
    account = service.active_account()
    settings = {name: account[name] for name in SIGN_IN_SETTINGS if name in account}
    # A program may route its requests itself, and `active_account` leaves that out.
    resolver = service._url_resolver
    with _without_log():
        return load().QiskitRuntimeService(**settings, instance=crn, url_resolver=resolver)


@contextmanager
def _without_log() -> Iterator[None]:
    """The client would warn a program's user of a sign-in that they did not write."""
    logger = logging.getLogger(load().QiskitRuntimeService.__module__)
    silencer = logging.Filter("no logger has this name")
    logger.addFilter(silencer)
    try:
        yield
    finally:
        logger.removeFilter(silencer)


def instance_of(device: Any) -> str:
    """The CRN of the instance that a device is from. Its service may have moved on to another."""
    return str(device._instance)


def require_device_list(service: Any) -> None:
    """Raise the error that `service.backends` hides behind an empty list, if there is one."""
    service._active_api_client.list_backends()  # every public way to the list swallows its errors


def job_status(job: Any) -> str:
    """On seeing that a job failed, the client fetches its results too, which IBM may refuse."""
    try:
        return str(job.status())
    except Exception:
        if job._status == job.ERROR:  # every public way to the status may ask IBM again
            return str(job.ERROR)
        raise


def saved_account() -> Any:
    """The account that the client would sign in with."""
    return load().accounts.AccountManager.get()
