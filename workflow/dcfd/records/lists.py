"""The folders kept for OpenSees: lists of first components, second components and steps, a line for each record."""

import os
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from dcfd.errors import InputError, Problems
from dcfd.files.table import is_number
from dcfd.files.text import decode
from dcfd.records.directions import vertical_names
from dcfd.records.entries import Entry
from dcfd.records.formats.declared import Declared
from dcfd.records.manifest import Listed
from dcfd.records.record import STEP_RANGE

SUFFIXES = (".txt", ".csv", ".tsv", ".dat", ".lst", ".list", ".in", ".out", "")
_FILE = re.compile(r"[^,;\t=]*\w\.(?:txt|dat|csv|acc|at2|asc|th|out|v2[ac]?|smc|tcl|g3|json)", re.I)
_NAMES = re.compile(r"name|list|files|paths", re.I)
_STEPS = re.compile(r"(?<![a-z])(?:gmr?)?dts?(?![a-z])|time.?(?:step|incr)|delta|(?<!num)(?<!n)steps?", re.I)
_FACTORS = re.compile(r"(?<![a-z])sfs?(?![a-z])|scale|scaling|factor", re.I)
_SIZES = re.compile(r"(?<![a-z])durs?(?![a-z])|duration|npts|n(?:um)?.?(?:points|steps)", re.I)
# In a list's name: the component that it lists, by its place.
_MARKS = (
    r"h1|1|x|ns|first|fn|long(?:itudinal)?",
    r"h2|2|y|ew|second|fp|trans(?:verse)?",
    r"v|z|up|ud|vert(?:ical)?|ver",
)
_SET = re.compile(r"(?:set|suite|stripe|level|bin|group|site|im|rp)_?\d+")


@dataclass(frozen=True)
class NameList:
    path: Path
    names: list[tuple[int, str]]
    """With their line numbers."""


class Finder:
    """Finds a listed name among a source's files, though it may have another computer's folders or no extension."""

    def __init__(self, paths: list[Path]) -> None:
        self._by_name: dict[str, list[Path]] = defaultdict(list)
        self._by_stem: dict[str, list[Path]] = defaultdict(list)
        for path in paths:
            self._by_name[path.name.casefold()].append(path)
            self._by_stem[path.stem.casefold()].append(path)

    def matches(self, name: str, folder: Path) -> list[Path]:
        """The files that fit best: by the folders in the name, and then by nearness to `folder`."""
        parts = PurePosixPath(name.replace("\\", "/").casefold()).parts or ("",)
        found = self._by_name.get(parts[-1]) or self._by_stem.get(parts[-1]) or []

        def fit(path: Path) -> tuple[bool, int, int]:
            above = [part.casefold() for part in path.parent.parts]
            shared = _shared(above[::-1], list(parts[-2::-1]))
            return (
                path == folder / name,
                shared,
                2 * _shared(list(path.parts), list(folder.parts)) + (path.parent == folder),
            )

        best = max(map(fit, found), default=None)
        return [path for path in found if fit(path) == best]


def _shared(first: list[str], second: list[str]) -> int:
    return len(os.path.commonprefix([first, second]))  # noqa: RUF071


def _lines(text: str) -> list[tuple[int, str]]:
    lines = ((number, line.strip().strip("\"',;")) for number, line in enumerate(text.split("\n"), 1))
    return [(number, line) for number, line in lines if line and not line.startswith(("#", "%"))]


def name_list(path: Path, data: bytes, finder: Finder) -> NameList | None:
    """The file as a list of names, if it is one."""

    def is_name(line: str) -> bool:
        if is_number(line) and not _NAMES.search(path.stem):
            return False
        return bool(_FILE.fullmatch(line) or finder.matches(line, path.parent))

    head = [line for _, line in _lines(decode(data[:2000]))][:3]
    if not any(map(is_name, head)) or len(data) > 2**24:
        return None
    lines = _lines(decode(data))
    if not is_name(lines[0][1]) and re.search(r"(?i)name|file|record|component|motion|^\d+$", lines[0][1]):
        lines = lines[1:]  # a heading or a count
    return NameList(path, lines) if 2 * sum(is_name(line) for _, line in lines) > len(lines) else None


def _column(entry: Entry, most: int) -> list[float]:
    """The numbers of a file of one short column, or nothing."""
    if entry.path.suffix.lower() not in SUFFIXES or len(data := entry.read()) > 40 * most + 200:
        return []
    cells = [line for _, line in _lines(decode(data))]
    cells = cells[1:] if cells and not is_number(cells[0].split()[0]) else cells
    cells = cells[0].split() if len(cells) == 1 else cells
    return [float(cell.replace(",", ".")) for cell in cells] if all(map(is_number, cells)) else []


def side_list(entry: Entry) -> str | None:
    """What a file lists, if it is named and filled like a list of steps, durations or factors."""
    for pattern, what in ((_SIZES, "durations or counts"), (_STEPS, "steps"), (_FACTORS, "scale factors")):
        if pattern.search(entry.path.stem) and (values := _column(entry, 2000)) and min(values) > 0:
            return f"a list of {what}, which was not applied; a manifest can give dt and scale"
    return None


def _place(names: NameList) -> tuple[str, int | None]:
    """The list's name without the mark of its component, and that component's place: 0, 1, or 2 for the vertical."""
    stem = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", names.path.stem).casefold()
    stem = re.sub(r"names?|files?|list", "_", stem)
    words = re.findall(rf"{_SET.pattern}|h[12](?!\d)|\d+|(?:(?!h[12])[^\W\d_])+", stem)
    marked = [(i, place) for i, word in enumerate(words) for place in range(3) if re.fullmatch(_MARKS[place], word)]
    # A letter says more than a number, which may count the sets.
    at, place = max(marked, key=lambda mark: (not words[mark[0]].isdecimal(), mark[0]), default=(-1, None))
    files = {PurePosixPath(name.replace("\\", "/")) for _, name in names.names}
    return " ".join(word for i, word in enumerate(words) if i != at), 2 if vertical_names(files) == files else place


class ListReader:
    """Turns lists into the rows of a manifest."""

    def __init__(self, entries: list[Entry], finder: Finder, declared: Declared, problems: Problems) -> None:
        self._entries, self._finder, self._declared, self._problems = entries, finder, declared, problems
        self.notes: list[str] = []
        self.used: set[Path] = set()
        self.vertical: set[Path] = set()

    def rows(self, lists: list[NameList]) -> list[Listed]:
        sets: dict[tuple[Path, str], list[tuple[int | None, NameList]]] = defaultdict(list)
        for names in lists:
            name, place = _place(names)
            if place == 2:
                self.vertical |= {p for _, one in names.names for p in self._finder.matches(one, names.path.parent)}
            else:
                sets[names.path.parent, name].append((place, names))
        rows: list[Listed] = []
        for group in sets.values():
            with self._problems.collect():
                rows += self._set(_components(group))
        return self._without_repeats(rows)

    def _set(self, lists: list[NameList]) -> list[Listed]:
        first, last = lists[0], lists[-1]
        if len(first.names) != len(last.names):
            raise InputError(
                f"{first.path} lists {len(first.names)} files and {last.path.name} lists {len(last.names)}; "
                "give each a line for every record"
            )
        source, steps = self._steps(first)
        told = f"{first.path}: read as a list of " + ("components" if first is last else "first components")
        told += "" if first is last else f", with the second ones in {last.path.name}"
        self.notes.append(told + (f", and the steps in {source.name}" if source else ""))
        rows = []
        for i, (line, _) in enumerate(first.names):
            with self._problems.collect():
                where, dt = f"{first.path}, line {line}", steps[i] if steps else self._declared.dt
                if dt and self._declared.dt and abs(dt / self._declared.dt - 1) > 1e-3:
                    raise InputError(f"{where}: {source} gives {dt:g} s, but dt is {self._declared.dt:g} s; remove dt")
                files = tuple(dict.fromkeys(self._file(names, i) for names in lists))
                rows.append(Listed(where, "", files, replace(self._declared, dt=dt), (), (1.0,), {}))
        return rows

    def _file(self, names: NameList, index: int) -> Path:
        line, name = names.names[index]
        found = self._finder.matches(name, names.path.parent)
        if len(found) != 1:
            cause = f"fits {len(found)} files" if found else "is not among the source's files"
            raise InputError(f"{names.path}, line {line}: '{name}' {cause}; give the folder, with one such file in it")
        return found[0]

    def _steps(self, names: NameList) -> tuple[Path | None, list[float]]:
        """The list of steps beside a list of names. Among several, it is the one whose name is most alike."""
        count, words = len(names.names), set(re.findall(r"[a-z]+|\d+", _place(names)[0]))
        found: dict[Path, list[float]] = {}
        for entry in self._entries:
            if entry.path.parent != names.path.parent:
                continue
            named = _STEPS.search(entry.path.stem)
            if not named and (_FACTORS.search(entry.path.stem) or re.search(r"(?i)pg[avd]|sa|im", entry.path.stem)):
                continue
            values = _column(entry, 2000 + count if named else count)
            if values and all(STEP_RANGE[0] <= value <= STEP_RANGE[1] for value in values):
                found[entry.path] = values

        def fit(path: Path) -> tuple[bool, bool, int]:
            shared = words & set(re.findall(r"[a-z]+|\d+", path.stem.casefold()))
            return bool(_STEPS.search(path.stem)), len(found[path]) == count, len(shared)

        best = [path for path in found if fit(path) == max(map(fit, found)) and any(fit(path)[:2])]
        if not best:
            return None, []
        if any(found[path] != found[best[0]] for path in best):
            raise InputError(f"{names.path}: its steps could be in {' or '.join(p.name for p in best)}; keep one")
        if len(steps := found[best[0]]) != count:
            raise InputError(f"{best[0]} has {len(steps)} steps for the {count} files of {names.path.name}; correct it")
        self.used.update(best)
        return best[0], steps

    def _without_repeats(self, rows: list[Listed]) -> list[Listed]:
        """Lists name a record again for each stripe, and a list of all files may lie beside those of the pairs."""
        paired = {file for row in rows if len(row.files) == 2 for file in row.files}
        kept: dict[frozenset[Path], Listed] = {}
        for row in rows:
            if len(row.files) == 2 or row.files[0] not in paired:
                first = kept.setdefault(frozenset(row.files), row)
                if first.declared.dt != row.declared.dt:
                    self._problems.add(
                        f"{row.where}: {row.files[0].name} has another step at {first.where}; correct one"
                    )
        if len(kept) < len(rows):
            self.notes.append(
                f"{rows[0].where}: {len(rows) - len(kept)} later lines repeat a record, which is read once"
            )
        return list(kept.values())


def _components(group: list[tuple[int | None, NameList]]) -> list[NameList]:
    """One list, or those of the first and second components."""
    ordered = sorted(group, key=lambda one: one[0] or 0)
    if len(group) > 1 and [place for place, _ in ordered] not in ([0, 1], [None, 1]):
        names = ", ".join(str(one.path) for _, one in group)
        raise InputError(
            f"{names}: which lists are first and second components is not clear; put H1 and H2 in the names"
        )
    return [names for _, names in ordered]
