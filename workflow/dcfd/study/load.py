"""Loads a study, keeping what is valid so that all its errors show in one pass."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from dcfd.errors import InputError, Problems
from dcfd.files.document import Document, read_document
from dcfd.study.messages import validated
from dcfd.study.model import Study

DEFAULT_STUDY = Path("config/config.yaml")


def read_study(path: Path, problems: Problems) -> tuple[Study, Document]:
    """The study. If it has errors they go to `problems`, and it holds only the parts that are valid."""
    if path == DEFAULT_STUDY and not path.exists():
        raise InputError(f"{path}: no such file; name a study file, or start a project with 'dcfd init DIR'")
    document = read_document(path)
    with problems.collect():
        return validated(Study, document), document
    parts: dict[str, Any] = {
        key: {} for key in ("limit_states", "structures", "analyses", "sites", "demands", "fragilities")
    }
    for key in Study.model_fields.keys() & document.data.keys():
        adapter: TypeAdapter[Any] = TypeAdapter(Study.model_fields[key].annotation)
        value = document.data[key]
        entries = key in parts and isinstance(value, dict)
        for piece in [{name: entry} for name, entry in value.items()] if entries else [value]:
            with suppress(ValidationError):
                valid = adapter.validate_python(piece, context={"folder": path.absolute().parent})
                parts[key] = parts[key] | valid if entries else valid
    return Study.model_construct(**parts), document
