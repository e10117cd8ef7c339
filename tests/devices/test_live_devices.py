"""Choosing a device and its qubits, and sizing a job: IBM's real client against the stand-in."""

import tomllib
from pathlib import Path

import pytest

from antiquiz.devices.qubits import calibrated_qubits, choose_qubits
from antiquiz.devices.worker import QISKIT
from antiquiz.errors import InputError
from tests.devices.live import (
    SMALL_RUN,
    assert_fails,
    by_readout_error,
    no_back_off,  # noqa: F401 (a fixture)
)

OFFER = ("run", "--hardware")
"""With no terminal and no --yes, this shows the offer and stops."""


@pytest.mark.parametrize("flaw", ["faulty", "uncalibrated"])
def test_an_unsound_qubit_is_neither_chosen_nor_accepted(ibm, cli, flaw):
    best, second, *_ = by_readout_error("ibm_quiet")
    getattr(ibm, flaw)["ibm_quiet"] = {best}
    assert_fails(cli(*SMALL_RUN, "--device", "ibm_quiet", "--qubit", best), "not calibrated", 2)
    assert not ibm.jobs
    assert f"qubit {second}," in cli(*SMALL_RUN).json["source"]


def test_a_device_without_calibration_is_passed_over(ibm, cli):
    ibm.uncalibrated["ibm_quiet"] = set(range(7))
    assert "Device: ibm_busy" in cli(*OFFER).err
    assert_fails(cli(*OFFER, "--device", "ibm_quiet"), "ibm_quiet: Every qubit is out of order", 2)


def line_of_qubits(link_errors):
    """A target whose qubits are all alike."""

    def build():
        from qiskit.circuit import Measure
        from qiskit.circuit.library import CZGate
        from qiskit.transpiler import InstructionProperties, Target

        target = Target(num_qubits=len(link_errors) + 1)
        readings = {(qubit,): InstructionProperties(error=0.01) for qubit in range(3)}
        target.add_instruction(Measure(), readings)
        links = {}
        for qubit, error in enumerate(link_errors):
            links[qubit, qubit + 1] = InstructionProperties(error=error)
        target.add_instruction(CZGate(), links)
        return target

    return QISKIT.call(build)


@pytest.mark.parametrize("error", [None, 1.0, float("nan")])
def test_an_unsound_link_is_avoided_and_only_a_model_may_fall_back_on_it(error):
    assert choose_qubits(line_of_qubits([error, 0.9]), 2, first=None) == (1, 2)
    assert choose_qubits(line_of_qubits([error, 0.9]), 2, first=0) == (0, 1)
    with pytest.raises(InputError, match="not calibrated"):
        calibrated_qubits(line_of_qubits([error, 0.9]), 2, first=0)


@pytest.mark.parametrize("part", ["status", "properties"])
def test_a_silent_device_does_not_hide_a_healthy_one(ibm, cli, part):
    ibm.faults = {f"ibm_quiet/{part}": 404}
    assert "Device: ibm_busy" in cli(*OFFER).err
    assert_fails(cli(*OFFER, "--device", "ibm_quiet"), "no information on ibm_quiet")


def test_the_estimate_uses_the_devices_own_delay(ibm, cli):
    ibm.delay_microseconds = 4000
    # 16 circuits × 10,000 shots × 4.1 ms + 2 s = 658 s. In 598 s there is room for 9,115 shots.
    ran = cli("experiment", "--hardware", "--yes", "--angles", 1, "--shots", 10_000)
    assert_fails(ran, "about 658 s")
    assert "9,115 shots" in ran.err


def test_a_job_carries_the_cap_that_was_shown(ibm, cli):
    ibm.delay_microseconds = 9900
    # 16 circuits × 50 shots × 10 ms + 2 s = 10 s
    ran = cli("experiment", "--hardware", "--yes", "--angles", 1, "--shots", 50)
    assert "about 10 s of device time" in ran.err
    assert "stops the job after 25 s" in ran.err
    assert ibm.jobs["job1"]["cap"] == 25


def test_a_job_of_over_three_hours_is_refused_and_no_cap_is_longer(ibm, cli):
    ibm.delay_microseconds = 9900
    ibm.quota_in = set()
    experiment = ("experiment", "--hardware", "--angles", 25, "--shots")
    # 400 circuits × 2,700 shots × 10 ms + 2 s = 10,802 s
    ran = cli(*experiment, 2700, "--yes")
    assert_fails(ran, "about 10,802 s of device time, and IBM stops a job after three hours")
    assert "2,699 shots" in ran.err
    assert not ibm.jobs
    assert "stops the job after 10,800 s" in cli(*experiment, 2699).err


def test_only_the_qiskit_whose_circuit_format_ibm_reads_can_be_installed():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    assert "qiskit>=2.6,<2.7" in project["project"]["dependencies"]
