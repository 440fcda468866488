rule build_model:
    input:
        HISTORY,
    output:
        folder.item("models/{structure}"),
    log:
        folder.logs / "build_model" / "{structure}.log",
    params:
        lazily(lambda name: snakefile.model_slice(study, folder, name)),
    resources:
        **snakefile.resources(study, "build_model"),
    shell:
        command("build_model", "{wildcards.structure:q}")


rule push_over:
    input:
        lambda wildcards: folder.item(f"models/{study.equivalents[wildcards.structure].of}"),
    output:
        folder.item("pushovers/{structure}"),
    log:
        folder.logs / "push_over" / "{structure}.log",
    params:
        lazily(lambda name: (study.equivalents[name].patterns, study.states_checked_on(name))),
    resources:
        **snakefile.resources(study, "push_over"),
    shell:
        command("push_over", "{wildcards.structure:q}")


rule assemble_structures:
    input:
        HISTORY,
        [folder.item(f"models/{name}") for name in study.buildings],
        [folder.item(f"pushovers/{name}") for name in study.equivalents],
    output:
        folder.item("structures"),
    log:
        folder.logs / "assemble_structures.log",
    params:
        lazily(lambda: snakefile.structures_slice(study)),
    shell:
        command("assemble_structures")
