checkpoint plan_runs:
    input:
        [folder.item(name) for name in ("records", "structures", "intensities")],
    output:
        jobs=folder.job_list,
        plan=folder.item("plan"),
    log:
        folder.logs / "plan_runs.log",
    params:
        lazily(lambda: (study.analyses, study.limit_states, study.hazard, snakefile.hazard_files(study))),
    shell:
        command("plan_runs")


def finished(rule_name):
    def marks(wildcards):
        jobs = snakefile.planned_jobs(checkpoints.plan_runs.get().output.jobs, rule_name)
        return [folder.done(job) for job in jobs]

    return marks


# The job's name is a digest of its content, so it needs neither inputs nor params.
# Its runs go to journals that Snakemake does not know of, and so never deletes.
rule run_time_histories:
    output:
        touch(folder.done("{job}")),
    log:
        folder.logs / "time_histories" / "{job}.log",
    shell:
        command("run_time_histories", "{wildcards.job:q}")
