rule assemble_structures:
    output:
        folder.item("structures"),
    log:
        folder.logs / "assemble_structures.log",
    params:
        lazily(lambda: (study.structures, study.analyses, list(study.limit_states))),
    shell:
        command("assemble_structures")
