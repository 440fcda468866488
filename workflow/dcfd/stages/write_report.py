"""Writes report.html and its figures, from study.h5 alone."""

from dcfd.report.chapters import compose
from dcfd.results.datastore import read_datastore
from dcfd.results.folder import Folder
from dcfd.runner.job import cores_given
from dcfd.study.model import Study


def main(folder: Folder, study: Study) -> None:
    compose(read_datastore(folder.datastore)).write(folder, cores_given())
