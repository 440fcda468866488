"""Reads the files of one source into records."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from dcfd.errors import InputError, Problems, located
from dcfd.files.paths import files_under
from dcfd.files.table import split_rows
from dcfd.files.text import decode
from dcfd.records import catalogues, formats, manifest
from dcfd.records.entries import Entry, entries_of
from dcfd.records.formats import plain
from dcfd.records.formats.channel import Channel, NotAcceleration
from dcfd.records.pairing import Component, join
from dcfd.records.record import Record, Trace

_TABLES = (".csv", ".xlsx", ".xlsm", ".tsv", ".txt")
_OTHER = re.compile(
    r"(?i)(^(readme|licen[cs]e).*|\.(example\.csv|md|pdf|png|jpe?g|ps|html?|xml|kml|json|ya?ml|py|docx?))$"
)


class Reader:
    """Samples go to `store` as they are read, so that a suite of any size fits in memory."""

    def __init__(self, store: Path, problems: Problems) -> None:
        self._store, self._problems = store, problems
        self.catalogue = catalogues.Catalogue()
        self.skipped: dict[str, str] = {}
        self.files: list[Path] = []
        """Every file on disk that was read."""

    def read(self, paths: list[Path], declared: plain.Declared) -> list[Record]:
        entries: dict[Path, Entry] = {}
        for file in (file for path in paths for file in files_under(path)):
            self.files.append(file)
            with self._problems.collect():
                entries |= {entry.path: entry for entry in entries_of(file)}
        listed, loose = [], []
        for entry in entries.values():
            with self._problems.collect():
                if _OTHER.search(entry.path.name) and entry.path not in paths:
                    self.skipped[str(entry.path)] = "not a record"
                elif (kind := _table_kind(entry)) == "catalogue":
                    self.catalogue.add(entry.path, entry.read())
                elif kind == "manifest":
                    listed += manifest.read_manifest(entry.path, entry.read(), declared, self._problems)
                else:
                    loose.append(entry)
        claimed = {file for row in listed for file in row.files}
        return self._listed(listed, entries) + self._paired([e for e in loose if e.path not in claimed], declared)

    def _paired(self, entries: list[Entry], declared: plain.Declared) -> list[Record]:
        recordings: dict[tuple[Path | None, str], list[tuple[int, Component]]] = defaultdict(list)
        for entry in entries:
            record, place = self.catalogue.files.get(entry.path.name.casefold(), ("", 0))
            with self._problems.collect():
                for component in self._components(entry, declared, vertical=place == 2):
                    named = replace(component, id=record or component.id)
                    recordings[entry.path.parent, record or component.recording].append((place, named))
        records = []
        for group in recordings.values():
            with self._problems.collect():
                records.append(join([component for _, component in sorted(group, key=lambda pair: pair[0])]))
        return records

    def _listed(self, rows: list[manifest.Listed], entries: dict[Path, Entry]) -> list[Record]:
        groups: dict[str, list[manifest.Listed]] = defaultdict(list)
        for row in rows:
            groups[row.id or row.where].append(row)
        records = []
        for group in groups.values():
            with self._problems.collect(group[-1].where):
                if len(group) > 1 and (len({row.scales for row in group}) > 1 or sum(len(r.files) for r in group) > 2):
                    raise InputError(f"the id {group[0].id} is used twice; give each record its own")
                components = []
                for row in group:
                    self.files += [file for file in row.files if file not in entries]
                    for entry in (entries.get(file) or Entry.on_disk(file) for file in row.files):
                        if not (found := self._components(entry, row.declared, row.channels, listed=True)):
                            raise InputError(f"{entry.path} holds no horizontal acceleration; name another file")
                        components += found
                record = join(components, group[0].id)
                own = {name: value for row in reversed(group) for name, value in row.metadata.items()}
                known = record.metadata | self.catalogue.metadata(components[0].id)
                records.append(replace(record, metadata=known, scales=group[0].scales, stated=own))
        return records

    def _components(
        self,
        entry: Entry,
        declared: plain.Declared,
        chosen: tuple[int, ...] = (),
        vertical: bool = False,
        listed: bool = False,
    ) -> list[Component]:
        text, components = decode(entry.read()), []
        with located(entry.path):
            try:
                channels = _channels(text, entry.path.name, declared, listed)
            except NotAcceleration as other:
                self.skipped[str(entry.path)] = str(other)
                return []
            if not all(1 <= number <= len(channels) for number in chosen):
                raise InputError(f"has channels 1 to {len(channels)}; correct 'channels'")
            for channel in [channels[number - 1] for number in chosen] or channels:
                origin = str(entry.path) + (f" ({channel.label})" if len(channels) > 1 else "")
                if vertical or channel.vertical:
                    self.skipped[origin] = "vertical"
                    continue
                trace = Trace.of(channel.label, origin, channel.dt, channel.acceleration).stored(self._store)
                components.append(Component(trace, entry.path, channel.recording, channel.id, channel.metadata))
        return components


def _table_kind(entry: Entry) -> str | None:
    if entry.path.suffix.lower() not in _TABLES:
        return None
    data = entry.read()
    if not data.startswith(b"PK"):
        head = decode(data)[:30_000]
        if not re.search(r"(?i)file|path|h1|record sequence|event_id", head) or formats.detect(head):
            return None
        data = head.encode()
    for rows in (layout.rows for layout in split_rows(entry.path, data)):
        for number, row in enumerate(rows[:60]):
            if catalogues.is_header(row.cells):
                return "catalogue"
            # A plain record's heading may mention its file too, but numbers follow it.
            if manifest.is_header(row.cells) and not plain.detect("\n".join(" ".join(r.cells) for r in rows[number:])):
                return "manifest"
    return None


def _channels(text: str, name: str, declared: plain.Declared, listed: bool) -> list[Channel]:
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")
    if module := formats.detect(text):
        channels: list[Channel] = module.read(text.lstrip("\n"), name)
        if listed and declared.dt and abs(channels[0].dt / declared.dt - 1) > 1e-3:
            raise InputError(f"its header gives a step of {channels[0].dt:g} s, not {declared.dt:g} s; correct dt")
        return channels
    if plain.detect(text[:20_000]):
        return plain.read(text, name, declared)
    cause = "unknown format" if text.strip() else "the file is empty"
    raise InputError(
        f"{cause}; dcfd reads {'; '.join(formats.FORMATS)}; columns of numbers; and manifests with a 'file' column. "
        "Convert the file, or move it out of the folder"
    )
