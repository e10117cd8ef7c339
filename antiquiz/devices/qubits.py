"""Choosing which of a device's qubits to use. `target` is Qiskit's description of the device."""

from typing import Any

from ..errors import InputError

Links = dict[int, dict[int, float]]
"""For each qubit, its neighbours and the error of the two-qubit gate to each."""


def choose_qubits(target: Any, count: int, first: int | None) -> tuple[int, ...]:
    """`count` connected qubits with a small total error. They start with `first`, if it is set."""
    last = target.num_qubits - 1
    if first is None:
        starts = list(range(target.num_qubits))
    elif 0 <= first <= last:
        starts = [first]
    else:
        raise InputError(f"--qubit must be from 0 to {last} on this device, not {first}.")

    qubit_errors, links = _errors(target)
    groups = []
    for start in starts:
        total_error, qubits = _grow(start, count, qubit_errors, links)
        if len(qubits) == count:
            groups.append((total_error, qubits))
    if not groups:
        remedy = "Try another qubit or device."
        raise InputError(f"This game needs {count} connected qubits, and none were found. {remedy}")
    _, best = min(groups)
    return best


def _errors(target: Any) -> tuple[list[float], Links]:
    """Each qubit's error, which is that of its reading plus that of one pulse; and the links."""
    qubit_errors = [0.0] * target.num_qubits
    links: Links = {qubit: {} for qubit in range(target.num_qubits)}
    for operation in target.operation_names:
        for qubits, properties in target[operation].items():
            if not qubits:  # an operation that is allowed anywhere, such as `if_else`
                continue
            error = getattr(properties, "error", None) or 0.0
            if len(qubits) == 2:
                one, other = qubits
                links[one][other] = error
                links[other][one] = error
            elif operation in ("measure", "sx"):
                qubit_errors[qubits[0]] += error
    return qubit_errors, links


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
