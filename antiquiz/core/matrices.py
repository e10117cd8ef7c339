"""What users give as states and effects, checked and turned into matrices.

They may be objects of NumPy, SciPy, SymPy, Qiskit or QuTiP. Only NumPy is imported at the top:
whoever holds an object of another library has loaded that library already.
"""

import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numpy as np

from ..errors import InputError, WrongType, located, require_range
from .arrays import Array, alike, dagger
from .tolerances import LAST_DIGIT, POVM, THREE_DECIMALS
from .values import as_list, is_instance, shown

MAX_QUBITS = 3
MAX_DIMENSION = 2**MAX_QUBITS


def density_matrix(state: object) -> Array:
    """The density matrix ρ of a ket or of a matrix, with rounding errors repaired."""
    array = ket_or_matrix(state, "its state")
    require_range("its dimension", len(array), 2, MAX_DIMENSION)
    if array.ndim == 1:
        return projector(array)
    return _repaired(array)


def projector(ket: Array) -> Array:
    """|ψ⟩⟨ψ| / ⟨ψ|ψ⟩."""
    largest = np.abs(ket).max()
    if largest < 1e-300:
        raise InputError("its ket is all zeros. Give it at least one other entry.")
    ket = ket / largest  # so that the squares of huge or tiny entries fit in a float
    return np.asarray(np.outer(ket, ket.conj()) / np.vdot(ket, ket).real)


def _repaired(matrix: Array) -> Array:
    """A true state (ρ = ρ†, tr ρ = 1, ρ ≥ 0) from a matrix that is within THREE_DECIMALS of one."""
    if np.abs(matrix - dagger(matrix)).max() > THREE_DECIMALS:
        remedy = "Make entry (i, j) the conjugate of (j, i)."
        raise InputError(f"its density matrix is not Hermitian. {remedy}")
    matrix = (matrix + dagger(matrix)) / 2

    trace = np.trace(matrix).real
    if abs(trace - 1) > THREE_DECIMALS:
        remedy = "Make the diagonal add up to 1."
        raise InputError(f"its density matrix has trace {trace:.4g}. {remedy}")

    eigenvalues, eigenvectors = np.linalg.eigh(matrix)
    lowest = eigenvalues[0]
    if lowest < -THREE_DECIMALS:
        remedy = "A state has no negative one."
        raise InputError(f"its matrix has the eigenvalue {lowest:.3g}. {remedy}")
    if lowest < -LAST_DIGIT:
        matrix = (eigenvectors * eigenvalues.clip(0)) @ dagger(eigenvectors)
    return np.asarray(matrix / np.trace(matrix).real)


def povm(effects: object) -> Array:
    """[z, i, j]: effects M(z) with M(z) ≥ 0 and Σ M(z) = 1. A ket stands for its projector."""
    matrices = _matrices(effects)
    identity = np.eye(matrices.shape[1])
    if np.abs(matrices.sum(axis=0) - identity).max() > POVM:
        remedy = "Kets must form an orthogonal basis; give other effects as matrices."
        raise InputError(f"The effects of a measurement must add up to the identity. {remedy}")
    is_hermitian = np.abs(matrices - dagger(matrices)).max() <= POVM
    if not is_hermitian or np.linalg.eigvalsh(matrices).min() < -POVM:
        raise InputError("Every effect must be a positive matrix.")
    return matrices


def _matrices(effects: Any) -> Array:
    form = "Give a list of effects: square matrices of one size, or the kets of a basis."
    if isinstance(effects, set | frozenset):
        raise WrongType(f"A set has no order, so it pairs no effect with an outcome. {form}")
    matrices = []
    for number, effect in enumerate(as_list(effects, form), 1):
        with located(f"effect {number}"):
            matrices.append(_effect(effect))
    if len({matrix.shape for matrix in matrices}) != 1:
        raise InputError(f"The effects are missing or differ in size. {form}")

    if isinstance(effects, np.ndarray) and effects.ndim == 2:
        _require_one_reading(np.array(effects, dtype=complex))
    return np.array(matrices)


def _effect(effect: object) -> Array:
    array = ket_or_matrix(effect, "its value")
    if array.ndim == 2:
        return array
    require_range("its dimension", len(array), 2, MAX_DIMENSION)
    return projector(array)


def _require_one_reading(basis: Array) -> None:
    """`eigh` and unitaries hold their kets in columns, and np.array(kets) holds them in rows."""
    for row, column in zip(basis, basis.T, strict=False):
        if not column.any() or not alike(projector(row), projector(column)):
            remedy = "Write list(U.T) for its columns, or list(U) for its rows."
            raise InputError(f"The kets of a matrix U could be its columns or its rows. {remedy}")


# The numbers inside the objects of other libraries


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
