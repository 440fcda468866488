"""The layout of results/<name>/."""

import os
import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dcfd.errors import JobError
from dcfd.files.write import Rows, atomic, write_csv

MAIN_TABLES = ("intensities", "responses", "fragility", "checks")


@dataclass(frozen=True)
class Folder:
    """Only `runs` is costly to make again. `work` is scratch, remade whenever the code changes."""

    root: Path

    @classmethod
    def of(cls, study_name: str) -> "Folder":
        return cls(Path("results", study_name))

    @property
    def runs(self) -> Path:
        return self.root / "runs"

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def work(self) -> Path:
        return self.root / "work"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def datastore(self) -> Path:
        return self.root / "study.h5"

    @property
    def job_list(self) -> Path:
        return self.work / "jobs.json"

    def table(self, name: str) -> Path:
        return self.root / "tables" / f"{name}.csv"

    def done(self, job: str) -> Path:
        return self.runs / "done" / job

    def job_log(self, job: str) -> Path:
        return self.logs / "time_histories" / f"{job}.log"

    def item(self, name: str) -> Path:
        return self.work / f"{name}.pickle"

    def write_table(self, name: str, rows: Rows) -> None:
        """Write a table, and keep it for study.h5 and the report. Without rows, remove an earlier one."""
        self.save(f"tables/{name}", rows)
        if rows or name in MAIN_TABLES:
            write_csv(self.table(name), rows)
        else:
            self.table(name).unlink(missing_ok=True)

    def tables(self) -> dict[str, Rows]:
        names = sorted(path.stem for path in (self.work / "tables").glob("[!.]*.pickle"))
        return {name: rows for name in names if (rows := self.load(f"tables/{name}"))}

    def save(self, name: str, value: Any) -> None:
        with atomic(self.item(name)) as temporary, temporary.open("wb") as file:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
            # Snakemake skips a job whose small inputs come out the same. A stage also reads the study,
            # so it must run whenever the one before it has: no two saves are alike.
            file.write(os.urandom(8))

    def load(self, name: str) -> Any:
        try:
            with self.item(name).open("rb") as file:
                return pickle.load(file)
        except (EOFError, pickle.UnpicklingError):
            raise JobError(f"{self.item(name)} is damaged; delete {self.work}, which holds no time history") from None
