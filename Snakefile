"""From ground-motion records to DCFD verdicts: snakemake --cores all [--configfile STUDY]"""

import sys

from dcfd.results.folder import Folder
from dcfd.stages import snakefile
from dcfd.stages.snakefile import command, lazily

study = snakefile.load(config, workflow.config_settings.configfiles)
folder = Folder.of(study.name)
PYTHON, RESULTS = sys.executable, str(folder.root)


rule all:
    input:
        folder.report,
        folder.datastore,
        [folder.table(name) for name in ("intensities", "responses", "fragility", "checks")],


include: "workflow/rules/records.smk"
include: "workflow/rules/structures.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/assessment.smk"
include: "workflow/rules/report.smk"


onstart:
    # Jobs read this copy, so editing the study during a run cannot mix two versions.
    folder.save("study", study)


onerror:
    snakefile.retire_verdicts(folder)
