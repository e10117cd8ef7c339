"""IBM Quantum on loopback, for the real client to talk to.

A job runs on Aer, if the device could have run it. A reply is an HTTP status code and its JSON.
"""

import base64
import json
import os
import re
import ssl
import threading
import time
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import numpy as np

from antiquiz.devices.worker import QISKIT

KEY = "the-api-key-that-must-never-show-0123456789a"
SNAPSHOTS = {"ibm_busy": "lima", "ibm_quiet": "nairobi"}
"""Each device of the stand-in, and the snapshot in IBM's client that it copies."""
QUOTA_SECONDS = 600
QUOTA_UNITS = 10
NEWEST_QPY = 18
"""The version of Qiskit's circuit format that Qiskit 2.6 writes."""
PATH_PREFIXES = ("", "experimental", "api", "v1")


def crn(instance):
    """IBM's id for the instance of this name."""
    return f"crn:v1:bluemix:public:quantum-computing:us-east:a/account:{instance}::"


def snapshot(device, kind):
    """The device's configuration (`conf`) or its properties (`props`)."""
    name = SNAPSHOTS[device]
    client = Path(find_spec("qiskit_ibm_runtime").origin).parent
    path = client / "fake_provider" / "backends" / name / f"{kind}_{name}.json"
    return json.loads(path.read_text(encoding="utf-8")) | {"backend_name": device}


# Running a job. These import Qiskit, so they must be called on its thread.


def execute(device, params, faulty):
    """The result of a job; ValueError if the device has no such gate or qubit."""
    from ibm_quantum_schemas.common import CompressedTensorModel
    from ibm_quantum_schemas.executor.version_2_0 import QuantumProgramResultModel

    program = decode_program(params)
    results = []
    for place, item in enumerate(program.items):
        require_native(item.circuit, device, faulty)
        # Aer seeds each shot with the next number, so the circuits' seeds must lie far apart.
        bits = run_on_aer(item.circuit, program.shots, seed=place * 2**20)
        registers = {item.circuit.cregs[0].name: CompressedTensorModel.from_numpy(bits)}
        results.append({"results": registers, "metadata": {}})

    sent = params["quantum_program"]
    result = QuantumProgramResultModel(
        data=results,
        metadata={"chunk_timing": []},
        passthrough_data=sent.get("passthrough_data"),
        semantic_role=sent.get("semantic_role"),
    )
    return result.model_dump(mode="json")


def decode_program(params):
    from qiskit_ibm_runtime.quantum_program import params_converters

    converter = params_converters.QUANTUM_PROGRAM_PARAMS_CONVERTERS[params["schema_version"]]
    program, _ = converter.decoder(converter.model.model_validate(params))
    return program


@cache
def target_of(device):
    from qiskit_ibm_runtime import fake_provider

    return getattr(fake_provider, f"Fake{SNAPSHOTS[device].title()}V2")().target


def require_native(circuit, device, faulty):
    target = target_of(device)
    for step in circuit.data:
        qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
        if step.name != "barrier" and not target.instruction_supported(step.name, qubits):
            raise ValueError(f"{device} cannot run {step.name} on {qubits}")
        if faulty & set(qubits):
            raise ValueError(f"{device} has a faulty qubit among {qubits}")


def run_on_aer(circuit, shots, seed):
    """[shot, bit], with the lowest bit first."""
    from qiskit_aer import AerSimulator

    result = AerSimulator().run(circuit, shots=shots, memory=True, seed_simulator=seed).result()
    rows = []
    for shot in result.get_memory():
        rows.append([bit == "1" for bit in reversed(shot)])
    return np.array(rows)


# Replies that depend on nothing that a test sets


def failure(code, message):
    return code, {"errors": [{"message": message}]}


def qpy_version(request):
    return request["params"]["quantum_program"]["circuits"]["qpy_version"]


def sign_in(body):
    """A JSON web token for the right key. The client does not check its signature."""
    if KEY not in body:
        return 400, {"errorMessage": "API key could not be found"}
    now = int(time.time())
    lifetime = 3600
    parts = ({"alg": "none"}, {"iat": now, "exp": now + lifetime}, "signature")
    return 200, {
        "access_token": ".".join(token_part(part) for part in parts),
        "token_type": "Bearer",
        "expires_in": lifetime,
        "expiration": now + lifetime,
    }


def token_part(content):
    encoded = base64.urlsafe_b64encode(json.dumps(content).encode())
    return encoded.decode().rstrip("=")


class StandIn:
    """A test changes the attributes to set the scene."""

    def __init__(self):
        self.instances = {"free-one": "free"}
        """By name: "free" or "paid"."""
        self.closed_instances = set()
        """These are listed, but answer 403."""
        self.queues = {"ibm_busy": 40, "ibm_quiet": 3}
        self.paused = set()
        self.faulty = {device: set() for device in SNAPSHOTS}
        """The qubits that are marked as not operational."""
        self.uncalibrated = {device: set() for device in SNAPSHOTS}
        """The qubits that have no readout error."""
        self.delay_microseconds = 250
        """Between two shots."""
        self.quota_in = {"seconds"}
        """Any of "seconds" and "units"."""
        self.seconds_used = 0
        self.units_used = 0
        self.too_many_pending = False
        self.jobs = {}
        self.next_states = []
        """The next jobs take one each from here, in place of `state`."""
        self.state = {"status": "Completed"}
        """Of every job that is neither rejected nor cancelled."""
        self.faults = {}
        """From a pattern for "METHOD path" to a status code, "drop" or "hang".

        A list of these is used up one request at a time, and None in it lets a request through.
        """
        self.lose_results = False
        self.refuse_failed_results = False
        """Whether the results of a failed job answer 400."""
        self.lost_receipts = 0
        """This many jobs are accepted, but answered with a server error."""

        self._scheme = "http"
        self._closed = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.stand_in = self
        polling = {"poll_interval": 0.01}  # so that closing is quick
        threading.Thread(target=self._server.serve_forever, kwargs=polling, daemon=True).start()

    @property
    def environment(self):
        """Set all of these, or the client goes to IBM for the rest."""
        base = f"{self._scheme}://127.0.0.1:{self._server.server_port}"
        return {
            "IAM_URL": base,
            "GLOBAL_SEARCH_URL": f"{base}/search",
            "GLOBAL_CATALOG_URL": f"{base}/catalog",
            "QISKIT_IBM_URL": f"{base}/experimental",  # without this word it rewrites the host
            "QISKIT_IBM_TOKEN": KEY,
            # These two only save time: the client would inspect the stack for each request, and
            # load every certificate for each sign-in, though the stand-in speaks plain HTTP.
            "USAGE_DATA_OPT_OUT": "True",
            "SSL_CERT_FILE": os.devnull,
        }

    def use_certificate(self, path):
        """Speak HTTPS. The file holds the certificate and its key."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(path)
        self._server.socket = context.wrap_socket(self._server.socket, server_side=True)
        self._scheme = "https"

    def close(self):
        self._closed.set()
        self._server.shutdown()
        self._server.server_close()

    def answer(self, method, url, body, instance):
        """A reply; or None, to drop the connection."""
        address = urlsplit(url)
        fault = self._next_fault(f"{method} {address.path}")
        if fault == "hang":
            self._closed.wait()
            return None
        if fault == "drop":
            return None
        if fault:
            return failure(fault, f"no, {KEY}")  # antiquiz must not repeat the key
        if instance in [crn(name) for name in self.closed_instances]:
            return failure(403, "not allowed on this instance")
        return self._route(method, address, body, instance)

    def _next_fault(self, request):
        for pattern, fault in list(self.faults.items()):
            if not fault or not re.search(pattern, request):
                continue
            if isinstance(fault, list):
                fault = fault.pop(0)
            if fault:
                return fault
        return None

    def _route(self, method, address, body, instance):
        path = [part for part in address.path.split("/") if part not in PATH_PREFIXES]
        match method, path:
            case "POST", ["identity", "token"]:
                return sign_in(body)
            case "POST", ["search", *_]:
                return self._list_instances()
            case "GET", ["catalog", plan]:
                return self._plan(plan)
            case "GET", ["instances", "usage"]:
                return self._usage()
            case "GET", ["backends"]:
                return self._list_devices()
            case "GET", ["backends", device, "status"]:
                return self._device_status(device)
            case "GET", ["backends", device, "configuration"]:
                return self._configuration(device)
            case "GET", ["backends", device, "properties"]:
                return self._properties(device)
            case "POST", ["jobs"]:
                return self._submit(json.loads(body), instance)
            case "GET", ["jobs"]:
                return self._list_jobs(parse_qs(address.query)["tags"])
            case _, ["jobs", job_id, "cancel"] if job_id in self.jobs:
                return self._cancel(job_id)
            case _, ["jobs", job_id, "results"] if job_id in self.jobs:
                return self._results(job_id)
            case _, ["jobs", job_id, "metrics"] if job_id in self.jobs:
                return 200, {"usage": {"status": "completed"}}
            case _, ["jobs", job_id, *_] if job_id in self.jobs:
                return 200, self._describe_job(job_id)
        return failure(404, "not found")

    # The account

    def _list_instances(self):
        """Each instance has a plan of its own, of the same name."""
        items = []
        for name in self.instances:
            item = {"crn": crn(name), "name": name, "service_plan_unique_id": name, "tags": []}
            item["doc"] = {"extensions": {"any": 1}}  # the client needs something here
            items.append(item)
        return 200, {"items": items}

    def _plan(self, plan):
        free = self.instances[plan] == "free"
        title = "Open" if free else "Pay-As-You-Go"
        pricing = "free" if free else "paygo"
        return 200, {
            "overview_ui": {"en": {"display_name": title}},
            "metadata": {"pricing": {"type": pricing}},
        }

    def _usage(self):
        spent = self.seconds_used >= QUOTA_SECONDS or self.units_used >= QUOTA_UNITS
        usage = {"usage_limit_reached": spent}
        if "seconds" in self.quota_in:
            usage["usage_limit_seconds"] = QUOTA_SECONDS
            usage["usage_consumed_seconds"] = self.seconds_used
        if "units" in self.quota_in:
            usage["usage_limit_ru"] = QUOTA_UNITS
            usage["usage_consumed_ru"] = self.units_used
        return 200, usage

    # Devices

    def _list_devices(self):
        online = {"name": "online"}
        devices = []
        for name, queue in self.queues.items():
            devices.append({"name": name, "queue_length": queue, "status": online, "qubits": 5})
        return 200, {"devices": devices}

    def _device_status(self, device):
        status = "paused" if device in self.paused else "active"
        return 200, {"state": True, "status": status, "length_queue": self.queues[device]}

    def _configuration(self, device):
        delays = {"default_rep_delay": self.delay_microseconds, "rep_delay_range": [0, 10_000]}
        return 200, snapshot(device, "conf") | delays

    def _properties(self, device):
        properties = snapshot(device, "props")
        qubits = properties["qubits"]
        for qubit in self.faulty[device]:
            date = qubits[qubit][0]["date"]
            qubits[qubit].append({"name": "operational", "value": 0, "unit": "", "date": date})
        for qubit in self.uncalibrated[device]:
            qubits[qubit] = [entry for entry in qubits[qubit] if entry["name"] != "readout_error"]
        return 200, properties

    # Jobs

    def _submit(self, request, instance):
        if self.too_many_pending:
            return failure(403, "You have reached the limit of 3 pending jobs.")
        if qpy_version(request) > NEWEST_QPY:
            return failure(400, "unknown QPY version")
        device = request["backend"]
        job = {
            "backend": device,
            "tags": request.get("tags", []),
            "instance": instance,
            "program": {"id": request["program_id"]},
            "cap": request.get("cost"),
        }
        if self.next_states:
            job["state"] = self.next_states.pop(0)
        faulty = self.faulty[device]
        try:
            job["result"] = QISKIT.call(lambda: execute(device, request["params"], faulty))
        except ValueError as error:
            job["state"] = {"status": "Failed", "reason": str(error), "reason_code": 1517}
        job_id = f"job{len(self.jobs) + 1}"
        self.jobs[job_id] = job
        if self.lost_receipts:
            self.lost_receipts -= 1
            return 502, {}
        return 200, {"id": job_id, "backend": device}

    def _list_jobs(self, tags):
        tagged = []
        for job_id, job in self.jobs.items():
            if set(tags) <= set(job["tags"]):
                tagged.append(self._describe_job(job_id))
        return 200, {"jobs": tagged, "count": len(tagged)}

    def _describe_job(self, job_id):
        job = self.jobs[job_id]
        state = job.get("state", self.state)
        return {
            "id": job_id,
            "backend": job["backend"],
            "tags": job["tags"],
            "program": job["program"],
            "state": state,
            "status": state["status"],
            "created": "2026-01-01T00:00:00Z",
        }

    def _cancel(self, job_id):
        if self._describe_job(job_id)["status"] not in ("Queued", "Running"):
            return failure(409, "the job has ended")
        self.jobs[job_id]["state"] = {"status": "Cancelled"}
        return 200, {}

    def _results(self, job_id):
        if self.lose_results:
            return 200, None
        if self.refuse_failed_results and self._describe_job(job_id)["status"] == "Failed":
            return failure(400, "the job has no results")
        return 200, self.jobs[job_id].get("result")


class Handler(BaseHTTPRequestHandler):
    def respond(self):
        length = int(self.headers.get("Content-Length", 0))
        body = self.rfile.read(length).decode()
        instance = self.headers.get("Service-CRN")
        reply = self.server.stand_in.answer(self.command, self.path, body, instance)
        if reply is None:
            return
        code, content = reply
        encoded = b"" if content is None else json.dumps(content).encode()
        self.send_response(code)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(encoded)))
        self.end_headers()
        self.wfile.write(encoded)

    do_GET = respond
    do_POST = respond

    def log_message(self, *_):
        pass
