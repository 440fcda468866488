"""Measures the IMs of every record: intensities.csv."""

from dcfd.planning.intensities import measure_records
from dcfd.results.folder import Folder
from dcfd.results.records import INTENSITIES, LIBRARY
from dcfd.results.structures import STRUCTURES
from dcfd.results.tables import save_tables
from dcfd.runner.job import cores_given
from dcfd.study.model import Study


def main(folder: Folder, study: Study) -> None:
    records, structures = LIBRARY.load(folder).records, STRUCTURES.load(folder)
    intensities, table = measure_records(study, records, structures, cores_given())
    INTENSITIES.save(folder, intensities.measured())
    save_tables(folder, {"intensities": table})
