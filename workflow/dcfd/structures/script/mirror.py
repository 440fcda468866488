"""A private view of the file system, in which a script reads the user's files but writes only copies."""

import os
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import Any

_WRITES = os.O_WRONLY | os.O_RDWR | os.O_APPEND | os.O_CREAT | os.O_TRUNC
_FOLDER_EVENTS = {"os.chdir", "os.listdir", "os.scandir", "shutil.rmtree", "os.rmdir"}
_ENTRY_EVENTS = {"os.mkdir", "os.remove", "os.rename"}
_EAGER_FOLDERS = 200
_LIBRARIES = {
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    "/proc",
    "/sys",
    "/dev",
    "/etc",
    "/usr/share",
}


class Mirror:
    """Links stand for the user's files, and turn into real folders and copies as the script touches them.

    It keeps a well-meaning script tidy, and is no defence against a hostile one.
    """

    def __init__(self, root: Path, folder: Path) -> None:
        self.root, self._busy = root, False
        self.read: set[Path] = set()
        self._written: set[Path] = set()
        self._fill(root)
        # Folders near the script are real from the start, since Path.resolve() would follow a link out.
        queue = [self.inside(folder)]
        for near in queue:
            self._open_up(near)
            queue += [p for p in sorted(near.iterdir()) if p.name[0] != "." and os.access(p, os.X_OK) and p.is_dir()][
                : _EAGER_FOLDERS - len(queue)
            ]

    def inside(self, path: Path) -> Path:
        return self.root / path.relative_to(path.anchor)

    def outside(self, path: Path) -> Path:
        return Path(path.anchor) / path.relative_to(self.root) if path.is_relative_to(self.root) else path

    def watch(self) -> None:
        """For the rest of this process."""
        sys.addaudithook(self._on_event)

    def note_read(self, path: Path) -> None:
        real = self.outside(path)
        ours = real.is_relative_to(Path(__file__).parents[2]) or path in self._written
        if not ours and real.suffix != ".pyc" and not any(map(real.is_relative_to, _LIBRARIES)):
            self.read.add(real)

    def prepare_write(self, path: Path) -> None:
        self._open_up(path.parent)
        self._written.add(path)
        if path.is_relative_to(self.root) and path.is_symlink() and path.is_file():
            path.unlink()
            shutil.copyfile(self.outside(path), path)

    def _on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if self._busy or not (event == "open" or event in _FOLDER_EVENTS or event in _ENTRY_EVENTS):
            return
        self._busy = True
        try:
            for argument in arguments[: 2 if event == "os.rename" else 1]:
                if isinstance(argument, str | bytes | os.PathLike):
                    path = Path(os.path.normpath(Path(os.fsdecode(argument)).absolute()))
                    if event in _FOLDER_EVENTS:
                        self._open_up(path)
                    elif event in _ENTRY_EVENTS or arguments[2] & _WRITES:
                        self.prepare_write(path)
                    else:
                        self.note_read(path)
        finally:
            self._busy = False

    def _open_up(self, folder: Path) -> None:
        for step in (*reversed(folder.parents), folder):
            if step.is_relative_to(self.root) and step.is_symlink() and step.is_dir():
                step.unlink()
                step.mkdir()
                self._fill(step, folder)

    def _fill(self, folder: Path, towards: Path | None = None) -> None:
        real = self.outside(folder)
        try:
            entries = list(real.iterdir())
        except PermissionError:
            # A folder that may be crossed but not listed, as on many clusters.
            entries = [real / part for part in (towards or folder).relative_to(folder).parts[:1]]
        for entry in entries:
            if entry.suffix == ".py" and os.access(entry, os.R_OK) and entry.is_file():
                shutil.copyfile(entry, folder / entry.name)  # so that __file__ resolves in here
            elif entry.name != "__pycache__":
                (folder / entry.name).symlink_to(entry)
