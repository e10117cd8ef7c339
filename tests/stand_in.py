"""IBM Quantum on loopback, for the real client to talk to.

A job runs on Aer, if the device could have run it. A reply is an HTTP status code and its JSON.
"""

import base64
import json
import re
import threading
import time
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


def execute(device, params):
    """The result of a job; ValueError if the device has no such gate or qubit."""
    from ibm_quantum_schemas.common import CompressedTensorModel
    from ibm_quantum_schemas.executor.version_2_0 import QuantumProgramResultModel
    from qiskit_ibm_runtime import fake_provider

    program = decode_program(params)
    target = getattr(fake_provider, f"Fake{SNAPSHOTS[device].title()}V2")().target
    results = []
    for place, item in enumerate(program.items):
        require_native(item.circuit, device, target)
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


def require_native(circuit, device, target):
    for step in circuit.data:
        qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
        if step.name != "barrier" and not target.instruction_supported(step.name, qubits):
            raise ValueError(f"{device} cannot run {step.name} on {qubits}")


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
        self.queues = {"ibm_busy": 40, "ibm_quiet": 3}
        self.paused = set()
        self.seconds_used = 0
        self.jobs = {}
        self.state = {"status": "Completed"}
        """Of every job that is neither rejected nor cancelled."""
        self.faults = {}
        """From a pattern for "METHOD path" to a status code, "drop" or "hang".

        A list of these is used up one request at a time, and None in it lets a request through.
        """
        self.lose_results = False
        self.lost_receipts = 0
        """This many jobs are accepted, but answered with a server error."""

        self._closed = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.stand_in = self
        polling = {"poll_interval": 0.01}  # so that closing is quick
        threading.Thread(target=self._server.serve_forever, kwargs=polling, daemon=True).start()

    @property
    def environment(self):
        """Set all of these, or the client goes to IBM for the rest."""
        base = f"http://127.0.0.1:{self._server.server_port}"
        return {
            "IAM_URL": base,
            "GLOBAL_SEARCH_URL": f"{base}/search",
            "GLOBAL_CATALOG_URL": f"{base}/catalog",
            "QISKIT_IBM_URL": f"{base}/experimental",  # without this word it rewrites the host
            "QISKIT_IBM_TOKEN": KEY,
        }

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
                return 200, snapshot(device, "conf")
            case "GET", ["backends", device, "properties"]:
                return 200, snapshot(device, "props")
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
        return 200, {
            "usage_limit_seconds": QUOTA_SECONDS,
            "usage_consumed_seconds": self.seconds_used,
            "usage_limit_reached": self.seconds_used >= QUOTA_SECONDS,
        }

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

    # Jobs

    def _submit(self, request, instance):
        device = request["backend"]
        job = {
            "backend": device,
            "tags": request.get("tags", []),
            "instance": instance,
            "program": {"id": request["program_id"]},
        }
        try:
            job["result"] = QISKIT.call(lambda: execute(device, request["params"]))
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
