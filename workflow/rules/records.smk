rule read_records:
    input:
        HISTORY,
    output:
        folder.item("records"),
    log:
        folder.logs / "read_records.log",
    params:
        lazily(lambda: (study.records, inputs_token(folder, RECORDS))),
    shell:
        command("read_records")


rule measure_intensities:
    input:
        folder.item("records"),
        folder.item("structures"),
    output:
        folder.item("intensities"),
        folder.table("intensities"),
    log:
        folder.logs / "measure_intensities.log",
    params:
        lazily(lambda: study.analyses),
    shell:
        command("measure_intensities")
