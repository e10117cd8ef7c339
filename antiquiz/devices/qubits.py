"""Choosing which of a device's qubits to use. `target` is Qiskit's description of the device."""

from typing import Any

from ..errors import InputError

Links = dict[int, dict[int, float]]
"""For each qubit, its neighbours and the error of the two-qubit gate to each."""

UNSOUND = 1000.0
"""Stands for the error of a part that is out of order or not calibrated. No sum of real errors
comes near it, so such a part is chosen only if nothing else will do."""


def choose_qubits(target: Any, count: int, first: int | None) -> tuple[int, ...]:
    """`count` connected qubits with a small total error. They start with `first`, if it is set."""
    _, qubits = _best_group(target, count, first)
    return qubits


def calibrated_qubits(target: Any, count: int, first: int | None) -> tuple[int, ...]:
    """The same for real hardware, where an unsound qubit or link would waste the job."""
    total_error, qubits = _best_group(target, count, first)
    if total_error < UNSOUND:
        return qubits
    unsound = "out of order or not calibrated"
    if first is None and count == 1:
        raise InputError(f"Every qubit is {unsound}. Try another device.")
    if first is not None and _qubit_error(target, first) >= UNSOUND:
        raise InputError(f"Qubit {first} is {unsound}. Try another qubit.")
    needs = f"This game needs {count} connected qubits"
    raise InputError(f"{needs}, and too many are {unsound}. Try another qubit or device.")


def _best_group(target: Any, count: int, first: int | None) -> tuple[float, tuple[int, ...]]:
    """The total error and the qubits."""
    last = target.num_qubits - 1
    if first is None:
        starts = list(range(target.num_qubits))
    elif 0 <= first <= last:
        starts = [first]
    else:
        raise InputError(f"--qubit must be from 0 to {last} on this device, not {first}.")

    qubit_errors = [_qubit_error(target, qubit) for qubit in range(target.num_qubits)]
    links = _links(target)
    groups = []
    for start in starts:
        total_error, qubits = _grow(start, count, qubit_errors, links)
        if len(qubits) == count:
            groups.append((total_error, qubits))
    if not groups:
        remedy = "Try another qubit or device."
        raise InputError(f"This game needs {count} connected qubits, and none were found. {remedy}")
    return min(groups)


def _qubit_error(target: Any, qubit: int) -> float:
    """That of its reading plus that of one pulse. IBM's client leaves a faulty qubit out."""
    error = 0.0
    for operation in ("measure", "sx"):
        if operation in target.operation_names:
            error += _stated_error(target[operation].get((qubit,)))
    return error


def _links(target: Any) -> Links:
    links: Links = {qubit: {} for qubit in range(target.num_qubits)}
    for operation in target.operation_names:
        for qubits, properties in target[operation].items():
            # `qubits` is None for an operation that is allowed anywhere, such as `if_else`.
            if qubits and len(qubits) == 2:
                one, other = qubits
                # A link may have several gates, and the transpiler is free to use the worst.
                error = max(_stated_error(properties), links[one].get(other, 0.0))
                links[one][other] = error
                links[other][one] = error
    return links


def _stated_error(properties: Any) -> float:
    """IBM gives an error of 1 where a calibration failed."""
    error: float | None = getattr(properties, "error", None)
    if error is not None and 0 <= error < 1:
        return error
    return UNSOUND


def _grow(
    start: int, count: int, qubit_errors: list[float], links: Links
) -> tuple[float, tuple[int, ...]]:
    """Add the best neighbour until there are `count` qubits, or no neighbour is left.

    Returns the total error and the qubits.
    """
    chosen = [start]
    total_error = qubit_errors[start]
    while len(chosen) < count:
        candidates = []
        for qubit in chosen:
            for neighbour, link_error in links[qubit].items():
                if neighbour not in chosen:
                    candidates.append((qubit_errors[neighbour] + link_error, neighbour))
        if not candidates:
            break
        added_error, best = min(candidates)
        chosen.append(best)
        total_error += added_error
    return total_error, tuple(chosen)
