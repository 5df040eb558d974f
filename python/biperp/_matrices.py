"""Models from arrays. They go to the reader of .json models, which works out and checks their sizes."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol

from . import _core
from ._model import Model, model_of
from ._warnings import warn

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

#: For x, y, and each level's rows: the key of their names, and the arguments' axes that run over them.
_SHARED_AXES = (
    ("x_names", (("c", 0), ("x_lower", 0), ("x_upper", 0), ("A", -1), ("C", -1), ("N", -1))),
    ("y_names", (("d", 0), ("e", 0), ("q", 0), ("B", -1), ("D", -1), ("M", -1), ("M", 0), ("N", 0))),
    ("", (("a", 0), ("A", 0), ("B", 0))),
    ("", (("b", 0), ("C", 0), ("D", 0))),
)


class Sparse(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocoo(self) -> object: ...


def from_matrices(
    *,
    c: ArrayLike | None = None,
    d: ArrayLike | None = None,
    A: ArrayLike | Sparse | None = None,
    B: ArrayLike | Sparse | None = None,
    a: ArrayLike | None = None,
    e: ArrayLike | None = None,
    C: ArrayLike | Sparse | None = None,
    D: ArrayLike | Sparse | None = None,
    b: ArrayLike | None = None,
    q: ArrayLike | None = None,
    N: ArrayLike | Sparse | None = None,
    M: ArrayLike | Sparse | None = None,
    x_lower: ArrayLike | None = None,
    x_upper: ArrayLike | None = None,
    sense: Literal["min", "max"] = "min",
    constant: float = 0,
    x_names: Sequence[str] | None = None,
    y_names: Sequence[str] | None = None,
) -> Model:
    """The paper's problem, from lists, NumPy arrays or SciPy sparse matrices:

        min c'x + d'y,   Ax + By >= a,   y in argmin { e'y : Cx + Dy >= b,  0 <= y ⊥ q + Nx + My >= 0 }.

    What is left out is zero. x is free unless bounded; a bound may be infinite or None.
    The variables are named x1, x2, ... and y1, y2, ... by default.
    """
    if not math.isfinite(float(constant)):
        raise _core.Error(f"the constant is {constant}, but must be finite")
    document: dict[str, object] = {"sense": sense, "constant": float(constant)}
    arguments: dict[str, object] = {}
    for convert, given in (
        (_vector, {"c": c, "d": d, "a": a, "e": e, "b": b, "q": q}),
        (_bounds, {"x_lower": x_lower, "x_upper": x_upper}),
        (_matrix, {"A": A, "B": B, "C": C, "D": D, "N": N, "M": M}),
    ):
        document |= {name: convert(name, value) for name, value in given.items() if value is not None}
        arguments |= given
    names = {"x_names": x_names, "y_names": y_names}
    document |= {key: _names(key, value) for key, value in names.items() if value is not None}
    _warn_of_other_orders(arguments, document)
    return model_of(_core.read_json(_core.Source("from_matrices", json.dumps(document))))


def _warn_of_other_orders(arguments: dict[str, object], document: dict[str, Any]) -> None:
    """pandas matches labels, so its users may not expect entries to be matched by position."""
    for names, axes in _SHARED_AXES:
        orders = {names: document[names]} if names in document else {}
        for name, axis in axes:
            if not (indices := getattr(arguments[name], "axes", None)):
                continue
            labels = list(indices[axis])
            for other, order in orders.items():
                if labels != order and set(labels) == set(order):
                    message = f"{name} has the labels of {other} in another order, but is matched by position"
                    warn(message, UserWarning)
                    break
            orders[name] = labels


def _names(name: str, names: Sequence[str]) -> list[str]:
    if isinstance(names, set | frozenset) and len(names) > 1:
        raise _core.Error(f"{name} is a set, which has no order to match the columns: give a list")
    return list(names)


def _array(name: str, value: object, dimensions: int) -> NDArray[Any]:
    import numpy as np

    try:
        if np.ma.isMaskedArray(value) and np.ma.is_masked(value):
            raise ValueError("it has masked entries")
        if np.iscomplexobj(np.asarray(value)):
            raise TypeError("it is complex")
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError) as error:
        raise _core.Error(f"{name} is not an array of real numbers: {error}") from error
    if array.ndim != dimensions and array.size > 0:
        raise _core.Error(
            f"{name} has the shape {array.shape}, but must be a {('vector', 'matrix')[dimensions - 1]}"
        )
    return array if array.ndim == dimensions else array.reshape((0,) * dimensions)


def _finite(name: str, values: list[float], *places: Sequence[int]) -> list[float]:
    for k, value in enumerate(values):
        if not math.isfinite(value):
            place = ", ".join(str(axis[k]) for axis in places)
            raise _core.Error(f"{name}[{place}] is {value}, but must be finite")
    return values


def _vector(name: str, value: object) -> object:
    values = _array(name, value, 1).tolist()
    return _finite(name, values, range(len(values)))


def _bounds(name: str, value: object) -> object:
    unbounded = -math.inf if name == "x_lower" else math.inf
    if getattr(value, "dtype", None) == "object" and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        value = [unbounded if bound is None else bound for bound in value]
    bounds = _array(name, value, 1).tolist()
    _finite(name, [0 if bound == unbounded else bound for bound in bounds], range(len(bounds)))
    return [None if bound == unbounded else bound for bound in bounds]


def _matrix(name: str, value: object) -> object:
    if hasattr(value, "tocoo"):
        sparse = value.tocoo()
        if len(sparse.shape) != 2:
            raise _core.Error(f"{name} has the shape {sparse.shape}, but must be a matrix")
        shape, rows, columns, values = sparse.shape, sparse.row, sparse.col, _array(name, sparse.data, 1)
    else:
        dense = _array(name, value, 2)
        rows, columns = dense.nonzero()
        shape, values = dense.shape, dense[rows, columns]
    if shape == (0, 0):
        return []
    return {
        "shape": [int(size) for size in shape],
        "rows": rows.tolist(),
        "columns": columns.tolist(),
        "values": _finite(name, values.tolist(), rows, columns),
    }
