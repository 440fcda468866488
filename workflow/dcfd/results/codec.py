"""Dataclasses as JSON, read back under the check of their type annotations.

Pydantic would do this, but every time-history job reads such files, and its start-up would cost each a fifth more.
"""

import importlib
import json
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path, PurePath
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

Value = TypeVar("Value")
Reader = Callable[[Any], Any]

CLASS = "@"
# The only classes that a file can name where the annotation is a function. Some are slow to import.
_FUNCTIONS = {
    "AxialCapacity": "dcfd.damage.interaction",
    "Criterion": "dcfd.damage.dcr",
    "DamageIndex": "dcfd.damage.measures",
    "JointCapacity": "dcfd.structures.frame.joints",
    "LossModel": "dcfd.loss.building",
    "ShearCapacity": "dcfd.structures.frame.codes",
    "ShearedRotation": "dcfd.damage.interaction",
    "TabulatedBand": "dcfd.fragility.result",
}
# A whole number stays whole where a float is declared, since a model is named by the text of its values.
_SCALARS: dict[Any, tuple[type, ...]] = {
    float: (float, int),
    int: (int,),
    bool: (bool,),
    str: (str,),
    NoneType: (NoneType,),
}


def encode(value: Any) -> str:
    """JSON text, with Infinity and NaN where a number is one."""
    return json.dumps(value, default=_plain, separators=(",", ":"))


def decode(kind: type[Value], data: Any) -> Value:
    """The value that parsed JSON stands for. Raises TypeError, KeyError or ValueError if it is not a `kind`."""
    return cast(Value, _reader(cast(Any, kind))(data))


def _plain(value: Any) -> Any:
    if isinstance(value, PurePath):
        return value.as_posix()
    if is_dataclass(value):
        return {CLASS: type(value).__name__} | {name: getattr(value, name) for name in _names(cast(Any, type(value)))}
    if getattr(value, "shape", ()):
        return {CLASS: "ndarray", "shape": value.shape, "values": value.ravel().tolist()}
    return value.tolist()  # one of NumPy's numbers


@cache
def _names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind)]


@cache
def _reader(kind: Any) -> Reader:
    origin, parts = get_origin(kind), get_args(kind)
    if kind is Any:
        return lambda data: data
    if kind is Path:
        return cache(Path)  # a plan names the same few files thousands of times
    if kind in _SCALARS:
        return lambda data: _checked(data, isinstance(data, _SCALARS[kind]), kind)
    if origin is Literal:
        return lambda data: _checked(data, data in parts, kind)
    if origin in (Union, UnionType):
        return lambda data: _reader(_member(parts, data))(data)
    if origin in (list, tuple, dict):
        return _container_reader(origin, parts)
    if is_dataclass(kind):
        return _dataclass_reader(kind)
    if kind.__name__ in ("ndarray", "NDArray"):
        return _array_reader(parts[-1])
    return _read_function


def _checked(data: Any, valid: bool, kind: Any) -> Any:
    if not valid:
        raise TypeError(f"expected {kind}, found {data!r:.40}")
    return data


def _member(members: tuple[Any, ...], data: Any) -> Any:
    """The member of a union that `data` has the form of."""
    for member in members:
        origin = get_origin(member) or member
        if isinstance(data, dict) and CLASS in data:
            matches = origin is Callable or origin.__name__ == data[CLASS]
        elif is_dataclass(origin):
            matches = isinstance(data, dict)
        elif origin in (list, tuple):
            matches = isinstance(data, list)
        elif origin is Path:
            matches = isinstance(data, str)
        else:
            matches = isinstance(data, _SCALARS.get(member, origin))
        if matches:
            return member
    raise TypeError(f"expected one of {members}, found {data!r:.40}")


def _container_reader(origin: Any, parts: tuple[Any, ...]) -> Reader:
    if origin is dict:
        key, item = parts[0], _reader(parts[1])
        return lambda data: {key(name): item(value) for name, value in dict.items(data)}
    if origin is list or parts[-1] is Ellipsis:
        item = _reader(parts[0])
        return lambda data: origin(map(item, _checked(data, isinstance(data, list), origin)))
    items = [_reader(part) for part in parts]
    return lambda data: tuple(read(value) for read, value in zip(items, data, strict=True))


def _dataclass_reader(kind: Any) -> Reader:
    @cache  # made on first use, since a class can hold itself
    def readers() -> dict[str, Reader]:
        return {name: _reader(hint) for name, hint in get_type_hints(kind).items()}

    return lambda data: kind(**{name: read(data[name]) for name, read in readers().items() if name in data})


def _array_reader(dtype: Any) -> Reader:
    import numpy as np

    (element,) = get_args(dtype) or (dtype,)
    return lambda data: np.array(data["values"], element).reshape(data["shape"])


def _read_function(data: Any) -> Any:
    name = data[CLASS]
    return _reader(getattr(importlib.import_module(_FUNCTIONS[name]), name))(data)
