checkpoint plan_runs:
    input:
        [folder.item(name) for name in ("records", "structures", "intensities")],
    output:
        jobs=folder.job_list,
        plan=folder.item("plan"),
    log:
        folder.logs / "plan_runs.log",
    params:
        lazily(lambda: (study.analyses, study.limit_states, study.hazards, study.losses, study.demands, study.variants)),
    shell:
        command("plan_runs")


def finished(phase):
    def marks(wildcards):
        jobs = snakefile.planned_jobs(checkpoints.plan_runs.get().output.jobs, phase)
        if jobs and phase == "search":
            checkpoints.aim_searches.get()
        return [folder.done(job) for job in jobs]

    return marks


# The job's name is a digest of its content, so it needs neither inputs nor params.
# Its runs go to journals that Snakemake does not know of, and so never deletes.
rule run_time_histories:
    output:
        touch(folder.done("{job}")),
    log:
        folder.job_log("{job}"),
    threads: snakefile.threads(study)
    resources:
        **snakefile.resources(study, "run_time_histories"),
    shell:
        command("run_time_histories", "{wildcards.job:q} {threads}")


# A checkpoint, so that searches wait for their aims without depending on them: one that has its answer stays as it is.
# An ancient() input would not do, since Snakemake then overlooks stale files further down.
checkpoint aim_searches:
    input:
        folder.item("plan"),
        finished("simulate"),
    output:
        folder.item("aims"),
    log:
        folder.logs / "aim_searches.log",
    shell:
        command("aim_searches")
