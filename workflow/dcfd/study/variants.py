"""The structures that a sweep or a sample stands for."""

from dataclasses import dataclass
from pathlib import Path

from dcfd.errors import Problems, located
from dcfd.files.document import Document
from dcfd.study.messages import validated
from dcfd.study.structures import Equivalent, Frame, Script, Sdof, Structure
from dcfd.study.variation import Parameters, changed

MARK = "@"  # no name in a study has it


@dataclass(frozen=True)
class Variant:
    name: str
    parameters: Parameters
    spec: Structure


def base_of(name: str) -> str:
    return name.partition(MARK)[0]


def variants(name: str, spec: Sdof | Script | Frame) -> list[Variant]:
    problems, found = Problems(), []
    plain = spec.model_dump(mode="json", exclude={"sweep", "uncertainty"})
    # What is not the structure's own key belongs to the frame's file or the script's function.
    inner = "changes" if isinstance(spec, Frame) else "arguments" if isinstance(spec, Script) else None
    for number, parameters in enumerate(
        spec.sweep.parameters() if spec.sweep else spec.uncertainty.draw() if spec.uncertainty else [], 1
    ):
        with problems.collect():
            data = plain
            with located(where := f"structures.{name}, variant {number}"):
                for key, value in parameters.items():
                    own = not inner or key.partition(".")[0] in plain
                    data = changed(data, key, value) if own or not inner else data | {inner: data[inner] | {key: value}}
            values = ", ".join(f"{key} = {value}" for key, value in parameters.items())
            found.append(
                Variant(
                    f"{name}{MARK}{number}",
                    parameters,
                    validated(type(spec), Document(Path(f"{where} ({values})"), data, {})),
                )
            )
        if len(problems.found) >= 5:
            break
    problems.raise_any()
    return found


def equivalent_variants(name: str, spec: Equivalent, buildings: list[Variant]) -> list[Variant]:
    return [
        Variant(f"{name}{MARK}{number}", one.parameters, spec.model_copy(update={"of": one.name}))
        for number, one in enumerate(buildings, 1)
    ]
