"""The cheap methods' annual losses against an IDA's, on real runs of five buildings."""

from benchmarks.buildings import study_of
from benchmarks.measure import report, run, table

NAMES = ("low", "weak-top", "weak-base", "composite", "frame")
METHODS = {"ida": {}, "cloud_to_ida": {}, "guided": {}, "cloud": {}, "wide": {"scaling": {"factors": [0.2, 1]}}}


def loss_study(name):
    """Under the 22 far-field pairs."""
    study = study_of(name) | {"records": {"sources": [{"suite": "fema-p695/far-field"}]}}
    study["structures"]["frame"].setdefault("solver", {}).pop("tail", None)
    states = study["limit_states"]
    study["losses"] = {"hazus": {"code_level": "low"}, "total_at": list(states)[-1]}
    common = {"structure": "frame", "im": study["hazard"]["im"]}
    study["analyses"] = {
        title: common | {"method": "cloud" if title == "wide" else title} | keys for title, keys in METHODS.items()
    }
    return study


def annual_losses():
    """Over the IDA's. `wide` is a cloud whose records are also run at a fifth of their size."""
    for name in NAMES:
        run(study := loss_study(name))
        losses = {row["analysis"]: row["eal"] for row in table(study, "annual_loss")}
        for method in list(METHODS)[1:]:
            if method in ("cloud", "wide") and not losses[method]:
                print(f"  {name}, {method}: withheld")
                continue
            error = 0.5 if method in ("cloud", "wide") else 0.25
            report(f"{name}, {method}", float(losses[method]) / float(losses["ida"]), 1 - error, 1 + error)


BENCHMARKS = [annual_losses]
