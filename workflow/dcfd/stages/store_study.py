"""Writes study.h5."""

from dcfd.results.datastore import write_datastore
from dcfd.results.folder import Folder
from dcfd.stages.provenance import provenance


def main(folder: Folder) -> None:
    write_datastore(folder.datastore, provenance(folder), folder.tables(), folder.load("responses"))
