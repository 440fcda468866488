"""Fits every limit state of every analysis: fragility.csv."""

from dcfd.assessment.curves import fit_plots
from dcfd.assessment.fits import fit_all, fit_tables
from dcfd.results.fits import FITS
from dcfd.results.folder import Folder
from dcfd.results.responses import load_responses
from dcfd.results.tables import save_plots, save_tables
from dcfd.runner.job import cores_given
from dcfd.study.model import Study


def main(folder: Folder, study: Study) -> None:
    responses = load_responses(folder)
    fits = fit_all(study, responses, cores_given())
    FITS.save(folder, fits)
    save_tables(folder, fit_tables(study, responses, fits))
    methods = {name: analysis.method for name, analysis in study.analyses.items()}
    save_plots(folder, fit_plots(fits, {one.subject.name: one.runs for one in responses}, methods))
