"""Loads a study, and checks that its sections agree with one another."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.document import Document, read_document
from dcfd.study.analyses import Analysis
from dcfd.study.messages import validated
from dcfd.study.model import Study
from dcfd.study.structures import Building, Equivalent, Sdof

DEFAULT_STUDY = Path("config/config.yaml")
Finding = tuple[tuple[str, ...], str]


def read_study(path: Path, problems: Problems) -> tuple[Study, Document]:
    """The study. If it has errors they go to `problems`, and it holds only the parts that are valid."""
    if path == DEFAULT_STUDY and not path.exists():
        raise InputError(f"{path}: no such file; name a study file, or start a project with 'dcfd init DIR'")
    document = read_document(path)
    with problems.collect():
        return validated(Study, document), document
    parts: dict[str, Any] = {"limit_states": {}, "structures": {}, "analyses": {}}
    for key in Study.model_fields.keys() & document.data.keys():
        adapter: TypeAdapter[Any] = TypeAdapter(Study.model_fields[key].annotation)
        value = document.data[key]
        entries = key in parts and isinstance(value, dict)
        for piece in [{name: entry} for name, entry in value.items()] if entries else [value]:
            with suppress(ValidationError):
                valid = adapter.validate_python(piece, context={"folder": path.absolute().parent})
                parts[key] = parts[key] | valid if entries else valid
    return Study.model_construct(**parts), document


def inconsistencies(study: Study, document: Document) -> list[str]:
    findings = [finding for name in study.analyses for finding in _analysis_findings(study, name, document)]
    return [f"{document.where(*keys)}: {problem}" for keys, problem in dict.fromkeys(findings)]


def _analysis_findings(study: Study, name: str, document: Document) -> Iterator[Finding]:
    """A name that is in the file but not in the study has had its error reported already."""
    analysis = study.analyses[name]
    for state in analysis.limit_states or []:
        if ("limit_states", state) not in document.lines:
            mend = suggestion(state, list(study.limit_states))
            yield ("analyses", name, "limit_states"), f"there is no limit state '{state}'; {mend}"
    if ("structures", analysis.structure) not in document.lines:
        mend = suggestion(analysis.structure, list(study.structures))
        yield ("analyses", name, "structure"), f"there is no structure '{analysis.structure}'; {mend}"
    elif isinstance(structure := study.structures.get(analysis.structure), Sdof):
        yield from _capacity_findings(study, analysis, structure)
    elif isinstance(structure, Equivalent):
        buildings = [name for name, one in study.structures.items() if isinstance(one, Building)]
        invalid = ("structures", structure.of) in document.lines and structure.of not in study.structures
        if structure.of not in buildings and not invalid:
            mend = suggestion(structure.of, buildings) if buildings else "add one"
            yield ("structures", analysis.structure, "of"), f"there is no script or frame '{structure.of}'; {mend}"
        for state in structure.spectra:
            if ("limit_states", state) not in document.lines:
                mend = suggestion(state, list(study.limit_states))
                yield ("structures", analysis.structure, "spectra"), f"there is no limit state '{state}'; {mend}"


def _capacity_findings(study: Study, analysis: Analysis, structure: Sdof) -> Iterator[Finding]:
    for axis, direction in structure.directions.items():
        keys = ("structures", analysis.structure, axis, "capacity")
        for state in study.limit_states_of(analysis):
            if state in study.limit_states and state not in direction.capacity:
                yield (keys, f"the limit state {state} has no capacity; add '{state}: <displacement in m>' to capacity")
