RESULT_ITEMS = [folder.item(name) for name in ("records", "structures", "responses", "fits", "verdicts")]


rule store_study:
    input:
        RESULT_ITEMS,
    output:
        folder.datastore,
    log:
        folder.logs / "store_study.log",
    params:
        lazily(lambda: snakefile.described(study)),
    shell:
        command("store_study")


rule write_report:
    input:
        RESULT_ITEMS,
    output:
        folder.report,
    log:
        folder.logs / "write_report.log",
    params:
        lazily(lambda: snakefile.described(study)),
    shell:
        command("write_report")
