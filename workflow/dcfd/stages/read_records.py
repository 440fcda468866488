"""Reads every record once, into g."""

from dcfd.records.sources import read_library
from dcfd.results.folder import Folder


def main(folder: Folder) -> None:
    folder.save("records", read_library(folder.load("study").records, folder.work / "motions"))
