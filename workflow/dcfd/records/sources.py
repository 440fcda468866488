"""Gathers the records of a study's sources."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from dcfd.errors import InputError, Problems, located, suggestion
from dcfd.files.text import read_text
from dcfd.records import formats, p695
from dcfd.records.formats.channel import NotAcceleration
from dcfd.records.pairing import Component, join
from dcfd.records.record import Record, Trace
from dcfd.study.records import Records, Source, expand


@dataclass
class Library:
    """The records that were read, and what was left out and why."""

    records: list[Record] = field(default_factory=list)
    excluded: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)


def files_of(source: Source) -> list[Path]:
    found = []
    for path in expand(source.path) if source.path else []:
        inside = sorted(path.rglob("*")) if path.is_dir() else []
        found += [p for p in inside if p.is_file() and not p.name.startswith(".")] if path.is_dir() else [path]
    return found


def read_library(spec: Records, store: Path) -> Library:
    library, problems = Library(), Problems()
    for source in spec.sources:
        for record in p695.read_suite(source.suite) if source.suite else []:
            library.records.append(replace(record, traces=tuple(t.stored(store) for t in record.traces)))
        recordings = defaultdict(list)
        for path in files_of(source):
            with problems.collect():
                for component in _components(path, library, store):
                    recordings[path.parent, component.recording].append(component)
        for components in recordings.values():
            with problems.collect():
                library.records.append(join(components))
    seen: dict[str, Record] = {}
    for record in library.records:
        if (other := seen.setdefault(record.id, record)) is not record:
            problems.add(f"{record.traces[0].origin}: the id {record.id} is also in {other.traces[0].origin}")
    problems.raise_any()
    for key, names in (("include", spec.include or []), ("exclude", spec.exclude)):
        for name in set(names) - set(seen):
            problems.add(f"records.{key}: there is no record '{name}'; {suggestion(name, list(seen))}")
    problems.raise_any()
    library.excluded = dict.fromkeys(spec.exclude, "excluded by the study")
    library.records = [r for r in library.records if r.id in (spec.include or seen) and r.id not in spec.exclude]
    if not library.records:
        raise InputError("records: no record is left; check sources, include and exclude")
    return library


def _components(path: Path, library: Library, store: Path) -> list[Component]:
    text = read_text(path)
    with located(path):
        if not (module := formats.detect(text)):
            if re.fullmatch(r"\.(md|csv|pdf)", path.suffix):
                library.skipped[str(path)] = "not a record"
                return []
            raise InputError(f"unknown format; dcfd reads {', '.join(formats.FORMATS)}")
        try:
            channel = module.read(text, path.name)[0]
        except NotAcceleration as other:
            library.skipped[str(path)] = str(other)
            return []
        if channel.vertical:
            library.skipped[str(path)] = "vertical"
            return []
        trace = Trace.of(channel.label, str(path), channel.dt, channel.acceleration).stored(store)
        return [Component(trace, path, channel.recording, channel.id, channel.metadata)]
