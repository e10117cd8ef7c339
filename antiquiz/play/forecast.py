"""What the paper's experiment will probably show on a backend, known before any shot is run."""

from collections.abc import Sequence

from ..core.paper import MANILA
from ..devices.backends import Backend, Simulator
from ..devices.worker import QISKIT
from .experiment import Forecast, forecast


def forecast_for(backend: Backend, angles: int, shots: int) -> tuple[Sequence[Forecast], str]:
    """A forecast for each claim, and the device that they assume. A deck is past forecasting."""
    if backend.live:  # the device is not chosen yet
        return forecast(angles, shots, _manila_misread(0)), "a device as noisy as the paper's"
    if not isinstance(backend, Simulator):
        return (), str(backend)
    source = backend.source
    if source.backend == "simulator":
        misread = 0.0
    elif source.backend == "manila":
        misread = _manila_misread(source.qubits[0])
    else:
        misread = QISKIT.call(lambda: _snapshot_misread(source.backend, source.qubits[0]))
    return forecast(angles, shots, misread), str(source)


def _manila_misread(qubit: int) -> float:
    *_, gate_error, readout_error = MANILA[qubit]
    return _misread(readout_error, gate_error)


def _snapshot_misread(backend: str, qubit: int) -> float:
    """The mean of the two readout errors will do, since the states come in opposite pairs."""
    from ..devices.calibration import calibration

    device = calibration(backend)
    pulse = device.target["sx"].get((qubit,)) if "sx" in device.target else None
    gate_error = pulse.error if pulse and pulse.error else 0.0
    return _misread(sum(device.misreads[qubit]) / 2, min(gate_error, 0.5))


def _misread(readout_error: float, gate_error: float) -> float:
    """Two pulses and the reading each shrink the Bloch vector by the factor 1 − 2 × their error."""
    shrink = (1 - 2 * readout_error) * (1 - 2 * gate_error) ** 2
    return (1 - shrink) / 2
