"""The numbers inside the objects of NumPy, SciPy, SymPy, Qiskit and QuTiP.

Qiskit and QuTiP are slow to load, so neither is imported here: whoever holds one of their objects
has loaded the library already.
"""

import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

from ..arrays import Array, dagger
from ..errors import InputError, WrongType, require_range
from .values import as_list, shown

MAX_QUBITS = 3
MAX_DIMENSION = 2**MAX_QUBITS


def ket_or_matrix(value: Any, what: str) -> Array:
    """A flat ket or a square matrix with finite entries. `what` names the value in an error."""
    form = "Write a ket like [1, 0] or a matrix like [[1, 0], [0, 0]], with numbers only."
    if isinstance(value, Iterator | range):
        value = as_list(value, form)
    numbers = _unwrapped(value, what)
    try:
        array = np.array(numbers, dtype=complex)
    except (TypeError, ValueError, OverflowError):
        problem = f"{what}, {shown(value)}, is neither a ket nor a square matrix."
        raise WrongType(f"{problem} {form} Check the length of each row.") from None

    is_square = array.ndim == 2 and array.shape[0] == array.shape[1]
    is_row_or_column = array.ndim == 2 and 1 in array.shape
    if is_row_or_column and not is_square:
        array = array.ravel()
    if array.size == 0 or not (is_square or array.ndim == 1):
        raise InputError(f"{what}, {shown(value)}, is neither a ket nor a square matrix. {form}")
    if not (np.abs(array) < 1e300).all():
        raise InputError(f"{what} has an entry that is NaN or infinite. Use ordinary numbers.")
    return array


def _unwrapped(value: Any, what: str) -> Any:
    """Something that NumPy reads. Sizes are checked first: 30 qubits would fill the memory."""
    if isinstance(value, np.ndarray | list | tuple):
        return value
    qubits = getattr(value, "num_qubits", None)
    if isinstance(qubits, int) and not 1 <= qubits <= MAX_QUBITS:
        raise InputError(f"{what} has {qubits:,} qubits. Use from 1 to {MAX_QUBITS}.")
    if is_instance(value, "qiskit", "QuantumCircuit"):
        return _prepared_by(value)
    if is_instance(value, "qutip", "Qobj"):
        return _inside_qobj(value, what)
    if is_instance(value, "scipy.sparse", "sparray", "spmatrix"):
        require_range("its dimension", max(value.shape), 2, MAX_DIMENSION)
        return value.toarray()
    return value


def is_instance(value: object, library: str, *classes: str) -> bool:
    """`isinstance` for a library that may not be loaded, and that we do not want to load."""
    module = sys.modules.get(library)
    return any(isinstance(value, getattr(module, name, ())) for name in classes)


def _prepared_by(circuit: Any) -> Any:
    """The state that a Qiskit circuit makes from |0…0⟩, in Qiskit's order of qubits."""
    if "measure" in circuit.count_ops():
        remedy = "Leave them out, or use circuit.remove_final_measurements(inplace=False)."
        raise InputError(f"its circuit has measurements, so it prepares no single state. {remedy}")
    if circuit.parameters:
        names = ", ".join(parameter.name for parameter in circuit.parameters)
        remedy = "Give them values with circuit.assign_parameters(…)."
        raise InputError(f"its circuit has unbound parameters ({names:.50}). {remedy}")
    quantum_info = import_module("qiskit.quantum_info")
    try:
        # A reset can leave a mixed state, of which Statevector would draw one part at random.
        return quantum_info.DensityMatrix(circuit)
    except sys.modules["qiskit"].QiskitError as error:
        remedy = "Use gates, `initialize` and `reset` only."
        raise InputError(f"its circuit prepares no single state: {error}. {remedy}") from None


def _inside_qobj(qobj: Any, what: str) -> Any:
    """The entries of a QuTiP object. A bra ⟨ψ| stands for the same state as the ket |ψ⟩."""
    if qobj.type not in ("ket", "bra", "oper"):
        raise WrongType(f'{what} is a Qobj of type "{qobj.type}". Use a ket, bra or operator.')
    require_range("its dimension", max(qobj.shape), 2, MAX_DIMENSION)
    if qobj.type == "bra":
        return dagger(qobj.full())
    return qobj.full()
