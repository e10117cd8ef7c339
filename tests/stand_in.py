"""IBM Quantum on loopback, for the real client to talk to. Jobs run on Aer if the device could run them."""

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


def crn(instance):
    return f"crn:v1:bluemix:public:quantum-computing:us-east:a/account:{instance}::"


def snapshot(device, kind):
    name, client = SNAPSHOTS[device], Path(find_spec("qiskit_ibm_runtime").origin).parent
    path = client / "fake_provider" / "backends" / name / f"{kind}_{name}.json"
    return json.loads(path.read_text(encoding="utf-8")) | {"backend_name": device}


def execute(device, params):
    """The result of a job; ValueError if the device has no such gate or qubit."""
    from ibm_quantum_schemas.common import CompressedTensorModel
    from ibm_quantum_schemas.executor.version_2_0 import QuantumProgramResultModel
    from qiskit_aer import AerSimulator
    from qiskit_ibm_runtime import fake_provider
    from qiskit_ibm_runtime.quantum_program.params_converters import (
        QUANTUM_PROGRAM_PARAMS_CONVERTERS,
    )

    converter = QUANTUM_PROGRAM_PARAMS_CONVERTERS[params["schema_version"]]
    program, _ = converter.decoder(converter.model.model_validate(params))
    target, items = getattr(fake_provider, f"Fake{SNAPSHOTS[device].title()}V2")().target, []
    for seed, circuit in enumerate(item.circuit for item in program.items):
        for step in circuit.data:
            qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
            if step.name != "barrier" and not target.instruction_supported(step.name, qubits):
                raise ValueError(f"{device} cannot run {step.name} on {qubits}")
        run = (
            AerSimulator()
            .run(circuit, shots=program.shots, memory=True, seed_simulator=seed << 20)
            .result()
        )
        bits = np.array([[bit == "1" for bit in reversed(shot)] for shot in run.get_memory()])
        items.append(
            {
                "results": {circuit.cregs[0].name: CompressedTensorModel.from_numpy(bits)},
                "metadata": {},
            }
        )
    echo = {
        key: params["quantum_program"].get(key) for key in ("passthrough_data", "semantic_role")
    }
    return QuantumProgramResultModel(data=items, metadata={"chunk_timing": []}, **echo).model_dump(
        mode="json"
    )


class StandIn:
    """A test changes the attributes to set the scene.

    `faults` maps a pattern for "METHOD path" to a status code, "drop", "hang", or a list of these to use up.
    """

    def __init__(self):
        self.instances = {"free-one": "free"}
        self.queues, self.paused = {"ibm_busy": 40, "ibm_quiet": 3}, set()
        self.seconds_used, self.jobs, self.faults = 0, {}, {}
        self.state = {"status": "Completed"}
        """Of every job that is neither rejected nor cancelled."""
        self.lose_results, self.lost_receipts = False, 0
        self._closed = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.stand_in = self
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    @property
    def environment(self):
        base = f"http://127.0.0.1:{self._server.server_port}"
        return {
            "IAM_URL": base,
            "GLOBAL_SEARCH_URL": f"{base}/search",
            "GLOBAL_CATALOG_URL": f"{base}/catalog",
            "QISKIT_IBM_URL": f"{base}/experimental",
            "QISKIT_IBM_TOKEN": KEY,
        }

    def close(self):
        self._closed.set()
        self._server.shutdown()
        self._server.server_close()

    def answer(self, method, url, body, instance):
        """A status code and its JSON; or None, to drop the connection."""
        path, query = urlsplit(url).path, parse_qs(urlsplit(url).query)
        for pattern, fault in list(self.faults.items()):
            if fault and re.search(pattern, f"{method} {path}"):
                if not (fault := fault.pop(0) if isinstance(fault, list) else fault):
                    continue
                if fault == "hang":
                    self._closed.wait()
                return (
                    None
                    if fault in ("drop", "hang")
                    else (fault, {"errors": [{"message": f"no, {KEY}"}]})
                )
        match (
            method,
            [part for part in path.split("/") if part not in ("", "experimental", "api", "v1")],
        ):
            case "POST", ["identity", "token"]:
                return (
                    self._token()
                    if KEY in body
                    else (400, {"errorMessage": "API key could not be found"})
                )
            case "POST", ["search", *_]:
                fields = {"tags": [], "doc": {"extensions": {"any": 1}}}
                items = [
                    {"crn": crn(n), "name": n, "service_plan_unique_id": n, **fields}
                    for n in self.instances
                ]
                return 200, {"items": items}
            case "GET", ["catalog", plan]:
                name, kind = (
                    ("Open", "free")
                    if self.instances[plan] == "free"
                    else ("Pay-As-You-Go", "paygo")
                )
                return 200, {
                    "overview_ui": {"en": {"display_name": name}},
                    "metadata": {"pricing": {"type": kind}},
                }
            case "GET", ["backends"]:
                online = {"status": {"name": "online"}, "qubits": 5}
                return 200, {
                    "devices": [
                        {"name": n, "queue_length": q, **online} for n, q in self.queues.items()
                    ]
                }
            case "GET", ["backends", device, "status"]:
                words = "paused" if device in self.paused else "active"
                return 200, {"state": True, "status": words, "length_queue": self.queues[device]}
            case "GET", ["backends", device, kind]:
                return 200, snapshot(device, {"configuration": "conf", "properties": "props"}[kind])
            case "GET", ["instances", "usage"]:
                used, spent = self.seconds_used, self.seconds_used >= 600
                return 200, {
                    "usage_limit_seconds": 600,
                    "usage_consumed_seconds": used,
                    "usage_limit_reached": spent,
                }
            case "POST", ["jobs"]:
                return self._submit(json.loads(body), instance)
            case "GET", ["jobs"]:
                tagged = [
                    self._view(i)
                    for i, job in self.jobs.items()
                    if set(query["tags"]) <= set(job["tags"])
                ]
                return 200, {"jobs": tagged, "count": len(tagged)}
            case _, ["jobs", job_id, *action] if job_id in self.jobs:
                return self._job(job_id, action)
        return 404, {"errors": [{"message": "not found"}]}

    def _token(self):
        now = int(time.time())
        parts = ({"alg": "none"}, {"iat": now, "exp": now + 3600}, "signature")
        token = ".".join(
            base64.urlsafe_b64encode(json.dumps(part).encode()).decode().rstrip("=")
            for part in parts
        )
        return 200, {
            "access_token": token,
            "token_type": "Bearer",
            "expires_in": 3600,
            "expiration": now + 3600,
        }

    def _submit(self, request, instance):
        job = {"backend": request["backend"], "tags": request.get("tags", []), "instance": instance}
        try:
            job["result"] = QISKIT.call(lambda: execute(request["backend"], request["params"]))
        except ValueError as error:
            job["state"] = {"status": "Failed", "reason": str(error), "reason_code": 1517}
        self.jobs[job_id := f"job{len(self.jobs) + 1}"] = job | {
            "program": {"id": request["program_id"]}
        }
        if self.lost_receipts:
            self.lost_receipts -= 1
            return 502, {}
        return 200, {"id": job_id, "backend": request["backend"]}

    def _view(self, job_id):
        job = self.jobs[job_id]
        state = job.get("state", self.state)
        shown = {key: job[key] for key in ("backend", "tags", "program")}
        return shown | {
            "id": job_id,
            "state": state,
            "status": state["status"],
            "created": "2026-01-01T00:00:00Z",
        }

    def _job(self, job_id, action):
        if action == ["cancel"]:
            if self._view(job_id)["status"] not in ("Queued", "Running"):
                return 409, {"errors": [{"message": "the job has ended"}]}
            self.jobs[job_id]["state"] = {"status": "Cancelled"}
            return 200, {}
        if action == ["results"]:
            return 200, None if self.lose_results else self.jobs[job_id].get("result")
        return 200, {"usage": {"status": "completed"}} if action == ["metrics"] else self._view(
            job_id
        )


class Handler(BaseHTTPRequestHandler):
    def respond(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        if answer := self.server.stand_in.answer(
            self.command, self.path, body, self.headers.get("Service-CRN")
        ):
            content = b"" if answer[1] is None else json.dumps(answer[1]).encode()
            self.send_response(answer[0])
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = respond

    def log_message(self, *_):
        pass
