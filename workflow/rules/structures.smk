rule build_model:
    output:
        folder.receipt("build_model", "{structure}"),
    log:
        folder.log("build_model", "{structure}"),
    resources:
        **snakefile.resources(study, "build_model"),
    shell:
        command("build_model", "{wildcards.structure:q}")


rule push_over:
    input:
        before("push_over"),
    output:
        folder.receipt("push_over", "{structure}"),
    log:
        folder.log("push_over", "{structure}"),
    resources:
        **snakefile.resources(study, "push_over"),
    shell:
        command("push_over", "{wildcards.structure:q}")


rule assemble_structures:
    input:
        before("assemble_structures"),
    output:
        folder.receipt("assemble_structures"),
    log:
        folder.log("assemble_structures"),
    shell:
        command("assemble_structures")
