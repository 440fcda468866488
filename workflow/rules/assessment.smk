rule assess_damage:
    input:
        folder.item("plan"),
        finished("simulate"),
        finished("search"),
    output:
        folder.item("responses"),
        folder.table("responses"),
    log:
        folder.logs / "assess_damage.log",
    shell:
        command("assess_damage")


rule fit_fragility:
    input:
        folder.item("responses"),
    output:
        folder.item("fits"),
        folder.table("fragility"),
    log:
        folder.logs / "fit_fragility.log",
    shell:
        command("fit_fragility")


rule check_safety:
    input:
        folder.item("plan"),
        folder.item("fits"),
    output:
        folder.item("verdicts"),
        folder.table("checks"),
    log:
        folder.logs / "check_safety.log",
    params:
        lazily(lambda: (study.fragilities, study.paper)),
    shell:
        command("check_safety")
