"""What the user declares of a file, held against what the file says of itself."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from dcfd.errors import InputError
from dcfd.files.unit_words import to_g

WHERE = "in the source, in a manifest, or with --units and --dt of 'dcfd records'"


@dataclass(frozen=True)
class Declared:
    dt: float | None = None
    units: str | None = None
    columns: Sequence[str] | None = None


def settled_step(declared: Declared, stated: Mapping[str, float | None]) -> float:
    """The first step that is given, if all agree. `stated` has them by their source."""
    known = {source: step for source, step in {"the declared step": declared.dt, **stated}.items() if step}
    if not known:
        wanted = "dt (s)" if declared.units else "dt (s), and units unless the file states them,"
        raise InputError(f"the file does not state its step; declare {wanted} {WHERE}")
    if max(known.values()) > 1.001 * min(known.values()):
        found = ", but ".join(f"{source} is {step:g} s" for source, step in known.items())
        raise InputError(f"{found}; correct dt")
    return next(iter(known.values()))


def settled_factor(declared: Declared, *stated: str | None) -> float:
    """The factor to g, if the declared unit and the stated ones agree."""
    units = [unit for unit in (declared.units, *stated) if unit]
    if not units:
        raise InputError(f"the file does not state its unit; declare units {WHERE}")
    for unit in units[1:]:
        if not math.isclose(to_g(unit), to_g(units[0])):
            if declared.units:
                raise InputError(f"the file says {unit}, but the declared unit is {units[0]}; correct or remove units")
            raise InputError(f"the file says both {units[0]} and {unit}; correct its header")
    return to_g(units[0])
