"""Names, numbers and lists from a user's program, as plain Python values or a clear error."""

import math
import sys
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from importlib import import_module
from itertools import islice
from typing import Any

import numpy as np

from ..errors import InputError, WrongType, require_range
from .arrays import Array, dagger
from .tolerances import ROUNDING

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
        if not _can_be_a_key(name):
            raise WrongType(f"{shown(name)} cannot name an outcome. {form}")
    return names


def _can_be_a_key(value: Hashable) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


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
    one_line = " ".join(text.split())
    return "".join(letter for letter in one_line if letter.isprintable())


# The numbers inside the objects of NumPy, SciPy, SymPy, Qiskit and QuTiP.
#
# Qiskit and QuTiP are slow to load, so neither is imported here: whoever holds one of their objects
# has loaded the library already.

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
