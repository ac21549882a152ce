"""Turn a caller's arguments into clean numbers, or say which one is wrong and why."""

import math
import sys
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

# The algorithms square products of coordinates, which must not overflow.
LARGEST = 1e75
_NOT_REAL = {"c": "complex", "M": "dates", "m": "durations", "V": "records"}


def _if_loaded(module: str, name: str) -> Any:
    """A name from a library that need not be loaded: if it is not, no value can be of its types.

    Another thread may be halfway through importing it, so the name may be missing even then.
    """
    return getattr(sys.modules.get(module), name, None)


def is_sparse(value: object) -> bool:
    """Whether `value` is one of SciPy's sparse arrays."""
    test = _if_loaded("scipy.sparse", "issparse")
    return test is not None and bool(test(value))


def _has_mask(value: object) -> bool:
    """Whether `value` is a masked array, or a list of them, whose masks `np.array` would drop."""
    masked = _if_loaded("numpy.ma", "MaskedArray")
    parts = value if isinstance(value, list | tuple) else (value,)
    return masked is not None and any(isinstance(part, masked) for part in parts)


def numbers(name: str, value: ArrayLike) -> Array:
    """A float copy of `value`, with NaN for each missing entry: masked, None or `pandas.NA`."""
    try:
        if is_sparse(value):
            raise TypeError("it is sparse, so pass its .toarray()")
        hidden = None
        if _has_mask(value):
            value = np.ma.array(value)
            hidden = np.ma.getmaskarray(value)
        given = np.asarray(value)
        if what := _NOT_REAL.get(given.dtype.kind):
            raise TypeError(f"they are {what}")
        is_missing = _if_loaded("pandas", "isna")
        if given.dtype == object and is_missing is not None:
            given = np.where(is_missing(given), np.nan, given)
        result = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    if hidden is not None:
        result[hidden] = np.nan
    return result


def array(name: str, value: ArrayLike, shape: tuple[int, ...] | None = None) -> Array:
    """A finite, non-empty float copy of `value`, so the caller's array is never shared."""
    result = numbers(name, value)
    if shape is not None and result.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, not {result.shape}")
    if result.size == 0:
        raise ValueError(f"{name} must not be empty")
    if not np.vdot(result, result) <= LARGEST**2:  # one quick pass, which NaN fails too
        bad = np.argwhere(~np.isfinite(result))
        if len(bad) == 0:
            raise ValueError(f"{name} must not exceed {LARGEST:g} in size: rescale the problem")
        what = "infinity" if np.isinf(result[tuple(bad[0])]) else "NaN, a missing or a masked value"
        where = f" at {bad[0].tolist()}" if result.ndim else ""
        raise ValueError(f"{name} must be finite, but holds {what}{where}")
    return result


def dense_or_sparse(name: str, value: Any, *, may_lack_rows: bool = False) -> Any:
    """Like `array`, but a sparse matrix becomes a CSR array."""
    given = value if is_sparse(value) else numbers(name, value)
    if may_lack_rows and given.shape[:1] == (0,) and all(given.shape[1:]):
        return np.empty(given.shape)
    if not is_sparse(value):
        return array(name, given)
    from scipy.sparse import csr_array

    rows = csr_array(value, copy=True)
    rows.sum_duplicates()
    if 0 in rows.shape:
        raise ValueError(f"{name} must not be empty")
    rows.data = array(name, rows.data) if rows.nnz else np.empty(0)
    return rows


def one_for_each_row(name: str, value: ArrayLike, rows: int) -> Array:
    """Like `array`, for a vector of that length, which may be 0."""
    if rows == 0 and numbers(name, value).shape == (0,):
        return np.empty(0)
    return array(name, value, (rows,))


def point(name: str, value: ArrayLike) -> Array:
    """Like `array`, for a vector or a matrix of any shape."""
    result = array(name, value)
    if result.ndim == 0:
        raise ValueError(f"{name} must be a vector or a matrix, not the single number {result}")
    return result


def number(name: str, value: object) -> float:
    """A finite float."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    result = float(value)
    if not math.isfinite(result):
        raise ValueError(f"{name} must be finite, not {result}")
    if abs(result) > LARGEST:
        raise ValueError(f"{name} must not exceed {LARGEST:g} in size: rescale the problem")
    return result


def non_negative(name: str, value: object) -> float:
    """A finite float that is at least 0."""
    result = number(name, value)
    if result < 0:
        raise ValueError(f"{name} must be at least 0, not {result:g}")
    return result


def positive(name: str, value: object) -> float:
    """A finite float above 0."""
    result = number(name, value)
    if result <= 0:
        raise ValueError(f"{name} must be greater than 0, not {result:g}")
    return result


def count(name: str, value: object) -> int:
    """A whole number that is at least 1."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise ValueError(f"{name} must be a whole number, at least 1, not {value!r}")
    return int(value)


def dimensions(name: str, value: int | tuple[int, ...]) -> tuple[int, ...]:
    """The shape of a point, given as a length or as a tuple of lengths."""
    lengths = value if isinstance(value, tuple | list) and value else (value,)
    return tuple(count(name, length) for length in lengths)


def choice(name: str, value: Any, options: Iterable[str]) -> str:
    """One of `options`."""
    allowed = list(options)
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value
