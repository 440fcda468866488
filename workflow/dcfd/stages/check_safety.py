"""Makes the checks and the further tables that the study asks for: checks.csv."""

from dcfd.assessment.paper import paper_cells, paper_tables
from dcfd.assessment.safety import assess
from dcfd.results.fits import FITS
from dcfd.results.folder import Folder
from dcfd.results.responses import load_responses
from dcfd.results.tables import load_all, save_paper, save_plots, save_tables
from dcfd.runner.job import cores_given
from dcfd.study.model import Study


def main(folder: Folder, study: Study) -> None:
    tables, plots = assess(study, load_responses(folder), FITS.load(folder), cores_given())
    save_tables(folder, tables)
    laid = paper_tables(study.paper, load_all(folder, "tables")) if study.paper else []
    save_paper(folder, laid, study.paper.caveat if study.paper else "")
    save_plots(folder, plots | {"paper": paper_cells(laid)})
