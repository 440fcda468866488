"""Writes study.h5."""

from dcfd.results.datastore import write_datastore
from dcfd.results.folder import Folder
from dcfd.stages.provenance import provenance


def main(folder: Folder) -> None:
    responses = folder.load("responses")
    tables = {
        "intensities": folder.load("tables/intensities"),
        "responses": [row for one in responses for row in one.rows()],
        "fragility": [fitted.row() for fitted in folder.load("fits")],
        "checks": [verdict.row() for verdict in folder.load("verdicts")],
    }
    write_datastore(folder.datastore, provenance(folder), tables, responses)
