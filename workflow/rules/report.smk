rule trace_loops:
    input:
        before("trace_loops"),
    output:
        folder.receipt("trace_loops"),
    log:
        folder.log("trace_loops"),
    shell:
        command("trace_loops")


rule store_study:
    input:
        before("store_study"),
    output:
        folder.receipt("store_study"),
        folder.datastore,
    log:
        folder.log("store_study"),
    shell:
        command("store_study")


rule write_report:
    input:
        before("write_report"),
    output:
        folder.receipt("write_report"),
        folder.report,
    log:
        folder.log("write_report"),
    threads: snakefile.MOST_FORKS
    shell:
        command("write_report")
