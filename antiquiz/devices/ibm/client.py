"""Loading IBM's client, and all that we need of it beyond its public interface.

The private names here are those of the one minor version that pyproject.toml allows.
"""

import copy
import logging
import warnings
from typing import Any

CLIENT_LOGGERS = ("qiskit_ibm_runtime", "ibm-cloud-sdk-core", "urllib3")
CLIENT_MODULES = r"(qiskit_ibm_runtime|ibm_\w+|samplomatic|jwt|antiquiz\.devices)"
"""Matches the modules that the client's warnings come from, and ours, which some of them blame."""


def load() -> Any:
    import qiskit_ibm_runtime  # saves start-up time: it takes two seconds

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


def own_copy(device: Any) -> Any:
    """A caller's device, on a copy of their service. It will fetch the latest calibration."""
    own = copy.copy(device)
    own._service = _held_to(device.service, device._api_client)
    own._properties = None
    own._target = None
    return own


def on_instance(service: Any, crn: str) -> Any:
    """A copy of the service, for this instance of the same account."""
    connection = copy.copy(service)._create_new_cloud_api_client(crn)
    return _held_to(service, connection)


def _held_to(service: Any, connection: Any) -> Any:
    """A copy of the service that knows one instance only.

    A service answers for whichever instance it used last, and changes that as it works. It even
    sends a job to the first instance that has a device of that name, whichever the device is from.
    """
    held = copy.copy(service)
    held._account = copy.copy(service._account)
    held._account.instance = connection._instance
    held._default_instance = True
    held._saved_instances = []
    held._active_api_client = connection
    held._api_clients = {connection._instance: connection}
    held._backend_configs = dict(service._backend_configs)
    held._backends_info_per_instance = dict(service._backends_info_per_instance)
    return held


def require_device_list(service: Any) -> None:
    """Raise the error that `service.backends` hides behind an empty list, if there is one."""
    service._active_api_client.list_backends()


def job_status(job: Any) -> str:
    """On seeing that a job failed, the client fetches its results too, which IBM may refuse."""
    try:
        return str(job.status())
    except Exception:
        if job._status == job.ERROR:
            return str(job.ERROR)
        raise


def saved_account() -> Any:
    """The account that the client would sign in with."""
    return load().accounts.AccountManager.get()
