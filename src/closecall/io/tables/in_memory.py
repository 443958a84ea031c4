"""DataFrames, Arrow tables and dicts of columns as Arrow tables, without importing their makers."""

import hashlib
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from closecall.core.errors import ErrorCode, InputError
from closecall.core.input_names import memory_path

_EXAMPLE = '{"time": [0.0, 0.1], "id": ["ego", "ego"], "x": [0, 2], "y": [0, 0]}'


def is_table(data: object) -> bool:
    """Whether it has named columns."""
    if isinstance(data, np.ndarray):
        return bool(data.dtype.names)
    return (
        isinstance(data, Mapping | pa.Table | pa.RecordBatch | pa.RecordBatchReader)
        or _is(data, "pandas", "DataFrame")
        or _is(data, "polars", "DataFrame")
    )


def to_arrow(data: Any, name: str | None = None) -> tuple[Path, Any]:
    """The table's name, which holds a digest of its cells, and its columns."""
    name = name or ("DataFrame" if type(data).__name__ == "DataFrame" else "table")
    if _is(data, "pandas", "DataFrame"):
        # After set_index or groupby, the time or the episode may be in the index.
        levels = [each for each in data.index.names if each is not None and each not in data]
        columns = [(each, data.index.get_level_values(each)) for each in levels]
        columns += data.items()
    elif _is(data, "polars", "DataFrame"):
        columns = [
            (each.name, each.to_list() if str(each.dtype) == "Object" else each.to_arrow())
            for each in data.get_columns()
        ]
    elif isinstance(data, np.ndarray):
        columns = [(each, data[each].ravel()) for each in data.dtype.names or ()]
    elif isinstance(data, Mapping):
        columns = _columns_of(name, data)
    else:
        data = data.read_all() if isinstance(data, pa.RecordBatchReader) else data
        columns = list(zip(data.schema.names, data.columns, strict=True))
    arrays = [_array(values) for _, values in columns]
    table = pa.table(arrays, names=[str(key) for key, _ in columns])
    digest = hashlib.sha256(repr(table.column_names).encode())
    for batch in table.to_batches(100_000):
        digest.update(batch.serialize())
    return memory_path(name, digest.hexdigest()), table


def _is(data: object, module: str, kind: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(module), kind, ()))


def _columns_of(name: str, data: Mapping[Any, Any]) -> list[tuple[Any, Any]]:
    """A single value holds for every row, as it does in pandas."""
    lengths = {}
    for key, values in data.items():
        if values is None or np.isscalar(values):
            continue
        is_array = hasattr(values, "__array__") and np.ndim(values) == 1
        if not (is_array or isinstance(values, Sequence)):
            way = 'use to_dict("list")' if isinstance(values, Mapping) else "give a list"
            raise InputError(
                f"its column {key} is of the type {type(values).__name__}, not a row of values",
                f"Give a one-dimensional array, or {way}.",
                code=ErrorCode.INVALID_VALUE,
                origin=name,
            )
        lengths[key] = len(values)
    if not lengths:
        raise InputError(
            "this dict holds no column",
            f"Give a list of values for each, as in {_EXAMPLE}. A list of rows goes into"
            " pandas.DataFrame or pyarrow.Table.from_pylist first.",
            code=ErrorCode.INVALID_VALUE,
            origin=name,
        )
    shortest, longest = (pick(lengths, key=lengths.__getitem__) for pick in (min, max))
    if lengths[shortest] != lengths[longest]:
        raise InputError(
            f"its column {shortest} has {lengths[shortest]:,} values, and {longest} has"
            f" {lengths[longest]:,}",
            "Give each a value for every object at every time.",
            code=ErrorCode.INVALID_VALUE,
            origin=name,
        )
    indexes = [each.index for each in data.values() if _is(each, "pandas", "Series")]
    if not all(each.equals(indexes[0]) for each in indexes):
        raise InputError(
            "its Series have different indexes, so their rows may not belong together",
            "Put them into one DataFrame.",
            code=ErrorCode.INVALID_VALUE,
            origin=name,
        )
    return [(k, v if k in lengths else [v] * lengths[longest]) for k, v in data.items()]


def _array(values: Any) -> Any:
    if not isinstance(values, pa.Array | pa.ChunkedArray):
        try:
            values = pa.array(values, from_pandas=True)
        except (pa.ArrowException, TypeError, ValueError, OverflowError):
            # As in a text file: ids such as "ego" and 7 mix, and unused columns hold anything.
            values = pa.array(map(_text, values), pa.string())
    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    if pa.types.is_primitive(values.type):
        # Numbers may lie in the caller's buffer, which can be filled anew before they are read.
        chunks = values.chunks if isinstance(values, pa.ChunkedArray) else [values]
        values = pa.concat_arrays(chunks) if chunks else values
    return values


def _text(value: Any) -> str | None:
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return None
    if isinstance(value, float) and (value != value or value.is_integer()):
        return str(int(value)) if value == value else None
    return str(value).encode(errors="backslashreplace").decode()
