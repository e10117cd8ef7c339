"""What a user's program gives us, as plain values or a clear error: names, numbers and matrices.

They may be objects of NumPy, SciPy, SymPy, Qiskit or QuTiP. Only NumPy is imported at the top:
whoever holds an object of another library has loaded that library already.
"""

import math
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from itertools import islice
from typing import Any

import numpy as np

from ..errors import InputError, WrongType, located, one_line, require_range
from .arrays import Array, alike, dagger
from .tolerances import LAST_DIGIT, POVM, ROUNDING, THREE_DECIMALS

MAX_QUBITS = 3
MAX_DIMENSION = 2**MAX_QUBITS
LONGEST_NAME = 100
LONGEST_LIST = 100_000
"""Far above every limit of a game. It stops a generator that never ends."""


def shown(value: object) -> str:
    """A value as a message quotes it: short, and on one line."""
    text = " ".join(repr(value).split())
    if len(text) > 50:
        return text[:49] + "…"
    return text


def native(value: Any) -> Any:
    """Python's own number or string in place of NumPy's. Anything else stays as it is."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        return value.item()
    return value


def is_whole(value: object) -> bool:
    """Whether this is an integer, Python's or NumPy's. True and False are not."""
    value = native(value)
    return isinstance(value, int) and not isinstance(value, bool)


def is_name(value: object) -> bool:
    return isinstance(native(value), str) or is_whole(value)


def label(name: object) -> str:
    """A name as it is shown and compared. A whole number will do."""
    remedy = f"Use 1 to {LONGEST_NAME} printable characters, in quotes."
    if not is_name(name):
        raise WrongType(f"{shown(name)} is not a name. {remedy}")
    text = unicodedata.normalize("NFC", " ".join(str(name).split()))
    has_controls = any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text)
    if has_controls or not 0 < len(text) <= LONGEST_NAME:
        raise InputError(f"{shown(name)} is not a name. {remedy}")
    return text


def distinct(names: Iterable[object], what: str) -> tuple[str, ...]:
    """The labels of `names`, of which no two may be the same."""
    labels = tuple(label(name) for name in names)
    for name, count in Counter(labels).items():
        if count > 1:
            remedy = f"Give each {what} its own name."
            raise InputError(f'The {what} name "{name}" is repeated. {remedy}')
    return labels


def as_list(values: Any, form: str) -> list[Any]:
    """The items of a list, tuple, set, array or generator. `form` shows how to write one."""
    if isinstance(values, set | frozenset):
        # A set's own order changes from one run of Python to the next.
        return sorted(values, key=str)
    values = native(values)
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise WrongType(f"{shown(values)} is not a list. {form}")
    items = list(islice(values, LONGEST_LIST + 1))
    if len(items) > LONGEST_LIST:
        raise InputError(f"The list has over {LONGEST_LIST:,} entries. {form}")
    return items


def as_mapping(values: object, form: str) -> Mapping[Any, Any]:
    if not isinstance(values, Mapping):
        raise WrongType(f"{shown(values)} is not a dictionary. {form}")
    return values


def answer_names(answers: object) -> tuple[str, ...]:
    """The names given as `answers`. One string stands for a list of one."""
    form = 'Write it like answers=["a", "b"] or answers=[0].'
    if isinstance(answers, Mapping):
        raise WrongType(f"`answers` takes no weights: each is right or wrong in full. {form}")
    if isinstance(answers, str):
        answers = [answers]
    return distinct(as_list(answers, form), "answer")


def outcome_names(outcomes: object) -> tuple[Any, ...]:
    """The outcomes of a measurement. They stay as given, so a strategy gets 0 and not "0"."""
    form = 'Write it like Measurement(["0", "1"], [[1, 0], [0, 1]]).'
    if isinstance(outcomes, set | frozenset):
        # Only 0, 1, 2, … say by themselves which effect is whose.
        if len(outcomes) > 1 and outcomes != set(range(len(outcomes))):
            raise WrongType(f"A set has no order, so it pairs no outcome with an effect. {form}")
        outcomes = sorted(outcomes)
    if isinstance(outcomes, str | Mapping):
        outcomes = list(outcomes)
    names = tuple(native(name) for name in as_list(outcomes, form))
    for name in names:
        try:
            hash(name)  # results are dictionaries, with the outcomes as keys
        except TypeError:
            raise WrongType(f"{shown(name)} cannot name an outcome. {form}") from None
    return names


def real(value: Any, what: str) -> float:
    """A real number of any library as a float, which may be infinite or NaN."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if not isinstance(value, str | bytes):
        try:
            number = complex(value)
            # A trace or an expectation value comes as a complex number, with rounding error.
            if abs(number.imag) < ROUNDING:
                return number.real
        except OverflowError:
            return math.inf
        except (TypeError, ValueError):
            pass
    raise WrongType(f"{what} is {shown(value)}. Use one real number, without quotes.")


def finite_real(value: object, what: str) -> float:
    number = real(value, what)
    if not math.isfinite(number):
        raise InputError(f"{what} is {shown(value)}. Use a finite number.")
    return number


def whole_number(value: object, what: str, low: int, high: int) -> int:
    """An integer within these limits. A float such as 1e6 will do."""
    value = native(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, int) or isinstance(value, bool) or not low <= value <= high:
        wanted = f"a whole number from {low:,} to {high:,}"
        raise InputError(f"{what} must be {wanted}, not {shown(value)}.")
    return value


def weight(value: object, what: str) -> float:
    """A prior or a hint's weight. The upper limit leaves room to add them up."""
    number = real(value, f"its {what}")
    if isinstance(native(value), bool) or not 0 <= number <= 1e300:
        remedy = "Use a finite number that is not negative."
        raise InputError(f"its {what} is {shown(value)}. {remedy}")
    return number


def paragraph(text: object, what: str) -> str:
    """Free text on one line, without characters that would act on a terminal."""
    if not isinstance(text, str):
        raise WrongType(f'`{what}` is {shown(text)}. Write it like {what}="Some text."')
    return one_line(text)


# States and effects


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


def is_instance(value: object, library: str, *classes: str) -> bool:
    """`isinstance` for a library that may not be loaded, and that we do not want to load."""
    module = sys.modules.get(library)
    return any(isinstance(value, getattr(module, name, ())) for name in classes)
