"""From ground-motion records to DCFD verdicts: snakemake --cores all [--configfile STUDY]"""

import sys

from dcfd.results.folder import MAIN_TABLES, Folder
from dcfd.stages import guard, snakefile
from dcfd.stages.inputs import RECORDS, inputs_token
from dcfd.stages.snakefile import command, lazily

study = snakefile.load(config, workflow.config_settings.configfiles)
folder = Folder.of(study.name)
PYTHON, RESULTS = sys.executable, str(folder.root)
HISTORY = snakefile.history_mark()
snakefile.keep_groups_small()


rule all:
    input:
        folder.report,
        folder.datastore,
        [folder.table(name) for name in MAIN_TABLES],
        # Snakemake asks nothing of a missing intermediate file, and so would miss an edit that it depends on.
        [folder.item(name) for name in ("records", "structures", "intensities", "plan", "responses", "fits", "verdicts")],
        [folder.item(f"models/{name}") for name in study.buildings],
        [folder.item(f"pushovers/{name}") for name in study.equivalents],


include: "workflow/rules/records.smk"
include: "workflow/rules/structures.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/assessment.smk"
include: "workflow/rules/report.smk"


# Only the rules that run OpenSees are worth a cluster's queue.
localrules:
    read_records,
    assemble_structures,
    measure_intensities,
    plan_runs,
    aim_searches,
    assess_damage,
    fit_fragility,
    check_safety,
    store_study,
    write_report,


onstart:
    snakefile.start(folder, study)


onsuccess:
    guard.seal(folder)


onerror:
    snakefile.retire_verdicts(folder)
