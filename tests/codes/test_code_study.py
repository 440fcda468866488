"""Whole studies with `code`: their tables, what may never raise the safety index, and the DCFD verdict beside it."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import yaml

import dcfd
from dcfd.assessment.code_comparison import causes, comparison
from dcfd.assessment.verdicts import Verdict
from dcfd.checks import check
from dcfd.cli.verdicts import print_verdicts
from dcfd.codes.action import action_at, actions_of
from dcfd.codes.pushover.procedure import check_by_pushover
from dcfd.errors import InputError
from dcfd.fragility import Lognormal
from dcfd.hazard import Hazard, power_law
from dcfd.intensity.measure import parse
from dcfd.preflight.study_checks import checked_study
from dcfd.preparation.buildings import build
from dcfd.results.records import LIBRARY
from dcfd.results.structures import BUILDING
from dcfd.runner.staleness import take_account
from dcfd.stages.__main__ import run_stage
from dcfd.study.hazard import SiteHazard
from dcfd.study.limit_states import LimitState
from tests.codes.sites import code_study, ntc_site
from tests.scripts.concrete import rules_of
from tests.scripts.concrete import script as concrete_script
from tests.support import ROOT, run_stages, shaken, table, write_frame, write_study, write_suite

pytestmark = pytest.mark.usefixtures("project")


@pytest.mark.slow
def test_both_procedures_beside_a_dcfd_verdict():
    write_suite(count=8, pga=(0.1, 1.2), seconds=2)
    study = code_study({"engine": "compiled", "audit": 0}, histories=3, limit_states=["SLD", "SLV"])
    study |= {"records": {"sources": [{"path": "records"}]}, "analyses": {"a": {"structure": "s", "im": "Sa(0.3)"}}}
    study["hazard"] |= {"im": "Sa(0.3)", "statistic": "mean"}
    folder = run_stages(study)
    rows = {(row["procedure"], row["limit_state"]): row for row in table(folder, "code_checks")}
    assert list(rows) == list(product(("pushover", "histories"), ("SLD", "SLV")))
    verdicts = {row["limit_state"]: row["verdict"] for row in table(folder, "summary")}
    members = table(folder, "members")
    for (procedure, state), row in rows.items():
        assert row["pga_capacity"] == pytest.approx(row["zeta"] * row["pga_demand"])
        assert row["return_period_capacity"] == pytest.approx(
            {"SLD": 50, "SLV": 475}[state] * row["zeta"] ** (1 / 0.41)
        )
        assert (row["dcfd_verdict"], state in row["comparison"]) == (verdicts[state], True)
        own = [one for one in members if (one["procedure"], one["limit_state"]) == (procedure, state)]
        assert row["passed"] == (max(one["dcr"] for one in own) < 1)
    assert [row["is_v"] for row in table(folder, "risk_class")] == [rows[key]["zeta"] for key in rows if "SLV" in key]

    # The suite, run by itself at the index that was found, is at its limit.
    building = BUILDING.load(folder, "s")
    records = LIBRARY.load(folder).by_id
    ratios = []
    for row in (row for row in table(folder, "code_suites") if row["limit_state"] == "SLD"):
        scale = row["scale"] * rows["histories", "SLD"]["zeta"]
        run, _ = shaken(building, records[row["record"]].traces[0].acceleration, scale=scale)
        ratios.append(building.structure.criteria["SLD"](run.demands[None])[0][0])
    assert (len(ratios), max(ratios)) == (3, pytest.approx(1, abs=0.02))

    study["code"]["use_class"] = "III"
    stale = {step.rule for step in take_account(checked_study(write_study(study)), folder).stale}
    assert {"check_by_pushover", "check_by_histories", "assess_runs"} <= stale
    assert "build_model" not in stale


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ntc2018", "ec8-3"])
def test_less_knowledge_a_higher_use_class_or_a_stronger_site_never_raises_the_index(name):
    """The frame is an old one, with short laps and bare joints."""
    sites = [SiteHazard(**ntc_site(soil, strength)) for soil in "BE" for strength in (0.5, 1.0)]
    zetas = []
    for knowledge in ("LC3", "LC2", "LC1"):
        keys = code_study({"engine": "compiled"}, name=name, knowledge=knowledge)
        write_frame(detailing={"seismic": False, "lap": 25}, loads={"floor": 5, "width": 2})
        study = checked_study(write_study(keys))
        codes = [study.code.model_copy(update={"use_class": use}) for use in ("I", "II", "III", "IV")]
        actions = {str(number): action_at(*pair) for number, pair in enumerate(product(codes, sites))}
        answers = check_by_pushover(build(study, "s"), study.building("s"), actions, Path("pushovers"))
        zetas += [state.zeta for answer in answers.values() for state in answer.states.values()]
    zetas = np.reshape(zetas, (3, 4, 2, 2, -1))  # knowledge, use class, soil, strength, limit state
    for axis in (0, 1, 3):
        steps = np.diff(np.log(zetas), axis=axis)
        assert steps.max() <= 1e-9
        assert steps.mean() < -0.01


class Fit:
    """Stands for a fit of which only the fragility is known."""

    def __init__(self, median, beta):
        self.fragility = Lognormal(median, beta)


@pytest.mark.parametrize(
    ("zeta", "median", "beta", "hazard", "years", "words"),
    [
        (1.1, 1.0, 0.6, 1.0, 475, "because DCFD counts the scatter from record to record, of 0.60"),
        (1.1, 1.0, 0.0, 1.0, 2475, "because the study accepts a failure once in 2475 years"),
        (0.8, 1.0, 0.0, 0.6, 475, r"because the code's spectrum has 0.\d+ g of Sa\(0.3\), where the site's hazard"),
        (0.8, 1.5, 0.1, 1.0, 475, r"because the building bears a median Sa\(0.3\) of .* \(a factor of 1.50 on"),
        (1.5, 1.0, 0.1, 1.0, 475, "passes SLV, and the DCFD verdict agrees"),
    ],
)
def test_a_disagreement_is_put_down_to_its_cause(zeta, median, beta, hazard, years, words):
    """`median` and `hazard` are over the code's own."""
    state = actions_of(checked_study(write_study(code_study())))[""].state("SLV")
    demand = float(state.spectrum(0.3))
    curve = Hazard(power_law((hazard * demand) ** 2.5 / 475, 2.5))
    fit = Fit(median * zeta * demand, beta)
    result = check(fit.fragility, curve, 1 / years)
    verdict = Verdict(fit, "", curve, parse("Sa(0.3)"), result)
    row = {"procedure": "pushover", "zeta": zeta, "passed": zeta >= 1, "governs": "C1-A", "governs_check": "shear"}
    row["governs_text"] = "column C1-A fails in shear"
    assert zeta * np.prod([cause.factor for cause in causes(row, state, verdict)]) == pytest.approx(
        1 / result.safety_ratio
    )
    for governs, is_other in (("C1-A shear", False), ("C1-A2", True)):
        headline = {"verdict": result.verdict, "governs": governs}
        sentence = comparison(row, state, headline, verdict, LimitState(return_period=years))
        assert re.search(words, sentence), sentence
        assert sentence.count("a factor of") == ("agrees" not in words)
        assert ("governs the DCFD verdict" in sentence) == (is_other and "agrees" not in words)


@pytest.mark.slow
def test_the_manuals_study_through_the_commands(cli):
    page = (ROOT / "docs/reference/code-assessment.md").read_text(encoding="utf-8")
    study, with_records = (yaml.safe_load(text) for text in re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)[:2])
    write_frame(storeys=[3])
    write_study(study)
    for command in (["validate"], ["inspect"], ["run", "--cores", "1"]):
        status, _, err = cli(command[0], "study.yaml", *command[1:])
        assert status == 0, err
    results = dcfd.open_results("results/school")
    assert results.table("code_checks")["return_period_demand"].tolist() == [45, 75, 712, 1462]
    assert results.table("code_checks")["passed"].dtype == bool
    assert results.table("risk_class")["is_v"].tolist() == [results.table("code_checks")["zeta"][2]]

    write_study(study | with_records)
    with pytest.warns(UserWarning, match="out of date"):
        dcfd.open_results("results/school")
    assert "(code of school)" in cli("inspect", "study.yaml")[1]
    write_suite(count=7, pga=(0.3, 0.5), seconds=2)
    study |= with_records | {"records": {"sources": [{"path": "records"}]}}
    results = dcfd.run_study(write_study(study), cores=2)
    assert results.table("risk_class")["procedure"].tolist() == ["pushover", "histories"]
    assert results.table("audit")["agrees"].tolist() == [True, True]


@pytest.mark.slow
def test_a_sweep_and_a_script_at_two_sites():
    script = concrete_script(members=rules_of("offsets", False), arguments={"style": "offsets", "space": False})
    del script["capacities"]
    study = code_study(
        {"engine": "compiled", "sweep": {"grid": {"materials.fc": [16, 30]}}}, limit_states=["SLD", "SLV"]
    )
    study |= {"hazard": None, "sites": {"low": ntc_site(strength=0.5), "high": ntc_site()}}
    study["structures"]["script"] = script
    write_frame(storeys=[3], detailing={"joint_ties": True})
    folder = run_stages(study, report=True)
    is_v = {(row["structure"], row["site"]): row["is_v"] for row in table(folder, "risk_class")}
    assert list(is_v) == list(product(("s@1", "s@2", "script"), ("low", "high")))
    assert all(is_v[name, "low"] > is_v[name, "high"] > 0 for name, _ in is_v)
    assert is_v["s@1", "high"] < is_v["s@2", "high"]
    checks = [row for row in table(folder, "members") if row["structure"] == "script" and row["kind"] == "column"]
    assert {(row["check"], row["clause"].split()[0]) for row in checks} == {
        ("rotation", "Circolare"),
        ("shear", "Circolare"),
    }
    assert re.fullmatch(r"column \d+ fails in shear", table(folder, "code_checks")[-1]["governs_text"])
    places = {row["code"]: row["where"] for row in table(folder, "warnings")}
    assert places["code-joints-unchecked"] == "script/pushover SLV at low; script/pushover SLV at high"


def test_a_hazard_without_spectra_leaves_the_analyses_the_codes_capacities(capsys):
    write_suite(count=8, pga=(0.1, 1.2), seconds=1)
    study = code_study({"solver": {"tail": 0}}) | {
        "hazard": {"im": "PGA", "power_law": {"k0": 1e-4, "k": 2.5}, "statistic": "mean"},
        "limit_states": {"SLO": {"return_period": 45}, "SLV": {"return_period": 712}},
        "records": {"sources": [{"path": "records"}]},
        "analyses": {"a": {"structure": "s", "im": "PGA", "method": "cloud"}},
    }
    assert checked_study(write_study(study)).building("s").capacities.confidence_factor == 1.2
    folder = run_stages(study)
    assert [row["limit_state"] for row in table(folder, "summary")] == ["SLO", "SLV"]
    assert not (folder.root / "tables/code_checks.csv").exists()
    run_stage("store_study", folder.root)
    print_verdicts(folder)
    assert "this is not the answer of NTC 2018" in capsys.readouterr().out
    study["code"]["histories"] = 3
    with pytest.raises(InputError, match="needs the site's spectra"):
        checked_study(write_study(study))


def test_a_fail_is_not_quoted_with_the_index_of_a_limit_state_that_passes(capsys):
    study = code_study({"engine": "compiled", "audit": 0, "capacities": {"joints": False}})
    study |= {"code": {"name": "ec8-3", "use_class": "II", "knowledge": "KL2", "limit_states": ["SD", "NC"]}}
    study |= {"hazard": {"ec8": {"ag": 0.11, "ground": "C"}}}
    folder = run_stages(study, report=True)
    zetas = {row["limit_state"]: row["zeta"] for row in table(folder, "code_checks")}
    assert zetas["NC"] < 1 < zetas["SD"], zetas
    capsys.readouterr()
    print_verdicts(folder)
    assert f"At NC it bears {zetas['NC']:.2f} times" in " ".join(capsys.readouterr().out.split())
