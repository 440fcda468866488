"""How sure a verdict is, against closed forms and plain Monte Carlo."""

import math

import numpy as np
import pytest
from scipy import stats

from dcfd.checks import check
from dcfd.fragility import Lognormal, fit_ida, fit_mca, fit_stripes
from dcfd.hazard import Hazard, SecondOrder, Tabulated, power_law

K0 = 1e-5
K = 2.5


def ida_of(capacities, **options):
    return fit_ida(capacities, np.ones(len(capacities)), range(len(capacities)), **options)


def test_under_a_power_law_the_rate_is_lognormal():
    median_rate = K0 * 0.4**-K * math.exp((K * 0.35) ** 2 / 2)
    spread = K * math.hypot(0.2, 0.15)
    result = check(Lognormal(0.4, 0.35), Hazard(power_law(K0, K), beta_uh=0.15), 3e-4, beta_uf=0.2)
    rates = stats.lognorm(spread, scale=median_rate)
    assert (result.rate_05, result.rate_95) == pytest.approx(rates.ppf([0.05, 0.95]), rel=1e-3)
    assert result.mean_rate_integrated == pytest.approx(rates.mean(), rel=1e-6)
    assert result.confidence == pytest.approx(rates.cdf(3e-4), abs=1e-3)


def test_an_idas_confidence_equals_plain_monte_carlo():
    rng = np.random.default_rng(0)
    ln = stats.norm(-0.7, 0.35).ppf((np.arange(25) + 0.5) / 25)
    beta = ln.std(ddof=1) * np.sqrt(24 / rng.chisquare(24, 400_000))
    centre = rng.normal(ln.mean(), beta / 5) + rng.normal(0, 0.1, beta.size)
    rates = K0 * np.exp(-K * centre + (K * beta) ** 2 / 2)
    fit = ida_of(np.exp(ln))
    result = check(fit, Hazard(power_law(K0, K)), target := np.quantile(rates, 0.8), math.hypot(fit.beta_uf, 0.1))
    assert result.confidence == pytest.approx(0.8, abs=0.015), target
    expected = *np.quantile(rates, [0.05, 0.95]), rates.mean()
    assert (result.rate_05, result.rate_95, result.mean_rate_integrated) == pytest.approx(expected, rel=0.02)
    assert "modelling error" not in result.leaves_out
    assert "modelling error" in check(fit, Hazard(power_law(K0, K)), target).leaves_out


def test_the_interval_covers_the_rate_when_a_few_records_are_much_weaker():
    rng = np.random.default_rng(5)
    hazard = Hazard(power_law(K0, K))
    pool = np.exp(-0.5 - 0.15 * stats.gamma(4).ppf((np.arange(500) + 0.5) / 500))  # with a skewness of -1
    truth = check(ida_of(pool), hazard, 1e-3).rate_integrated
    results = [check(ida_of(rng.choice(pool, 40)), hazard, 1e-3) for _ in range(300)]
    assert 0.85 <= np.mean([outcome.rate_05 <= truth <= outcome.rate_95 for outcome in results]) <= 0.95


def test_an_mcas_mean_rate_is_the_integral_of_its_mean_curve():
    rng = np.random.default_rng(1)
    im = np.geomspace(0.1, 2.5, 60)
    fit = fit_mca(im, 1.2 * im * rng.lognormal(0, 0.3, 60), im * rng.lognormal(0, 0.4, 60) > 1.1)
    hazard = SecondOrder(2e-4, 2.6, 0.3)
    edges = np.geomspace(hazard.start, 300, 4000)
    expected = -np.diff(hazard.rate(edges)) @ fit.robust.band(np.sqrt(edges[1:] * edges[:-1]))[0]
    assert check(fit, Hazard(hazard), 1e-3).mean_rate_integrated == pytest.approx(expected, rel=2e-3)


def test_a_stronger_building_is_never_less_safe_where_the_hazard_plunges():
    im = np.geomspace(0.01, 5, 30)
    hazard = Hazard(Tabulated(im, 0.02 * np.exp(-7 * im) * im**-0.6))
    results = [check(Lognormal(median, 0.4), hazard, 4e-4, 0.3) for median in np.geomspace(0.3, 4, 40)]
    ranks = [["fail", "inconclusive", "pass"].index(outcome.verdict) for outcome in results]
    assert (ranks == sorted(ranks), ranks[0], ranks[-1]) == (True, 0, 2)
    assert np.all(np.diff([outcome.mean_rate_integrated for outcome in results]) < 0)
    assert results[-1].safety_ratio > 1
    assert "the integral decides" in results[-1].warnings[-1]


def test_a_pass_that_is_less_sure_than_demanded_is_inconclusive():
    arguments = Lognormal(0.4, 0.35), Hazard(power_law(K0, K)), 2.2e-4, 0.2
    assert (check(*arguments).verdict, check(*arguments, confidence=0.7).verdict) == ("pass", "pass")
    unsure = check(*arguments, confidence=0.9)
    assert (unsure.verdict, "demands 90%" in unsure.warnings[-1]) == ("inconclusive", True)
    assert check(*arguments[:2], 1e-5, 0.2, confidence=0.9).verdict == "fail"


def test_repeating_each_records_runs_adds_no_certainty():
    rng = np.random.default_rng(2)
    im = rng.lognormal(-0.5, 0.7, 30)
    capacities = rng.lognormal(-0.5, 0.35, 30)
    records = [*range(30)] * 4
    once = ida_of(capacities)
    assert ida_of(np.tile(capacities, 4), source=records).beta_uf == pytest.approx(once.beta_uf, rel=1e-9)
    once = fit_mca(im, im / capacities, im > 2 * capacities)
    repeated = [np.tile(im, 4), np.tile(im / capacities, 4), np.tile(im > 2 * capacities, 4)]
    assert fit_mca(*repeated, records).beta_uf == pytest.approx(once.beta_uf, rel=0.2)
    assert fit_mca(*repeated).beta_uf < 0.6 * once.beta_uf
    assert "only 5 records" in ida_of(np.tile(capacities, 4), source=[n % 5 for n in records]).warnings[0]


def test_stripes_on_shared_records_have_the_error_that_resampling_them_gives():
    rng = np.random.default_rng(3)
    levels = np.geomspace(0.3, 1.2, 8)
    capacities = rng.lognormal(-0.5, 0.35, 40)

    def fit(record_capacities, record=None):
        return fit_stripes(np.tile(levels, 40), (levels / record_capacities[:, None]).ravel(), None, record)

    resampled = np.std([math.log(fit(rng.choice(capacities, 40)).median) for _ in range(80)])
    assert fit(capacities, np.repeat(np.arange(40), 8).tolist()).beta_uf == pytest.approx(resampled, rel=0.2)
    assert fit(capacities).beta_uf < 0.7 * resampled


def test_a_misfit_is_warned_of_and_a_sound_fit_seldom_is():
    levels = np.repeat([0.2, 0.4, 0.6, 0.8, 1.0], 40)
    exceeding = np.concatenate([np.arange(40) < count for count in (0, 18, 4, 10, 38)])
    assert "misfit" in " ".join(fit_stripes(levels, 0.5 + exceeding).warnings)
    rng = np.random.default_rng(4)
    im = np.geomspace(0.05, 3, 50)
    assert "misfit" in " ".join(fit_mca(im, im * np.exp(0.25 * np.log(im) ** 2 + rng.normal(0, 0.2, 50))).warnings)
    sound = [fit_mca(im, im * rng.lognormal(0, 0.3, 50)) for _ in range(20)]
    sound += [fit_stripes(levels, levels / rng.lognormal(-0.5, 0.4, 200)) for _ in range(20)]
    assert sum("misfit" in " ".join(outcome.warnings) for outcome in sound) <= 1


@pytest.mark.parametrize(("rate", "is_given"), [(2e-3, False), (1e-4, True)])
def test_runs_that_are_all_rarer_than_the_target_give_no_confidence_without_the_integral(rate, is_given):
    """The hazard's rate at the weakest run is 1e-3, so the risk above it could never pass the first target."""
    im = np.array([1.0, 1.5, 1.65, 2.5, 2.9])
    fit = fit_mca(im, np.array([1.05, 1.31, 3.3, 3.3, 1.95]), collapse=np.array([False, False, True, True, False]))
    result = check(fit, Hazard(power_law(1e-3, 3)), rate, confidence=0.9)
    assert result.rate_integrated is None
    assert (result.confidence is not None, result.rate_95 is not None) == (is_given, is_given)
    assert ("no-confidence" in [warning.code for warning in result.warnings]) != is_given
    assert (result.passed, result.verdict) == ((False, "fail") if is_given else (True, "inconclusive"))
