rule assess_damage:
    input:
        before("assess_damage"),
        finished("simulate"),
        finished("search"),
    output:
        folder.receipt("assess_damage"),
        folder.table("responses"),
    log:
        folder.log("assess_damage"),
    shell:
        command("assess_damage")


rule fit_fragility:
    input:
        before("fit_fragility"),
    output:
        folder.receipt("fit_fragility"),
        folder.table("fragility"),
    log:
        folder.log("fit_fragility"),
    threads: snakefile.MOST_FORKS
    shell:
        command("fit_fragility")


rule check_safety:
    input:
        before("check_safety"),
    output:
        folder.receipt("check_safety"),
        folder.table("checks"),
    log:
        folder.log("check_safety"),
    threads: snakefile.MOST_FORKS
    shell:
        command("check_safety")
