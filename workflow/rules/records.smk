rule read_records:
    output:
        folder.receipt("read_records"),
    log:
        folder.log("read_records"),
    shell:
        command("read_records")


rule measure_intensities:
    input:
        before("measure_intensities"),
    output:
        folder.receipt("measure_intensities"),
        folder.table("intensities"),
    log:
        folder.log("measure_intensities"),
    threads: snakefile.MOST_FORKS
    shell:
        command("measure_intensities")
