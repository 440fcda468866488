"""python -m benchmarks.ground_motion: pygmm's models, as dcfd corrects them, beside those of OpenQuake's engine.

The package openquake.engine must be installed. No extra of dcfd lists it, since it asks for the system's GDAL.
"""

import itertools
import sys

import numpy as np
from openquake.hazardlib.contexts import simple_cmaker
from openquake.hazardlib.imt import PGA, SA
from openquake.hazardlib.valid import gsim

from benchmarks.measure import FAILED, report
from dcfd.hazard.ground_motion import GroundMotionModel
from dcfd.hazard.pygmm_faults import corrected, uncorrected_faults
from dcfd.hazard.pygmm_models import evaluate, reference

PEERS = {
    "AbrahamsonGregorAddo2016": "AbrahamsonEtAl2015SInter",
    "AbrahamsonSilvaKamai2014": "AbrahamsonEtAl2014",
    "AkkarSandikkayaBommer2014": "AkkarEtAlRjb2014",
    "AtkinsonBoore2006": "AtkinsonBoore2006",
    "BooreStewartSeyhanAtkinson2014": "[BooreEtAl2014]\nregion='CAL'",  # by default it has no basin
    "Campbell2003": "Campbell2003",
    "CampbellBozorgnia2014": "CampbellBozorgnia2014",
    "ChiouYoungs2014": "ChiouYoungs2014",
    "DerrasBardCotton2014": "DerrasEtAl2014",
    "Idriss2014": "Idriss2014",
    "PezeshkZandiehTavakoli2011": "PezeshkEtAl2011",
    "TavakoliPezeshk05": "TavakoliPezeshk2005",
}
# A model, pygmm's name of a region, and OpenQuake's model for that region.
REGIONS = (
    ("BooreStewartSeyhanAtkinson2014", "japan", "[BooreEtAl2014LowQ]\nregion='JPN'"),
    ("CampbellBozorgnia2014", "china", "CampbellBozorgnia2014HighQ"),
    ("CampbellBozorgnia2014", "japan", "CampbellBozorgnia2014LowQJapanSite"),
)
LACKING = {"Campbell2003": 0.01, "Idriss2014": 0.04}  # the period in s for which only pygmm has coefficients
# OpenQuake's names of the inputs that have the study's units.
NAMES = {
    "mag": "magnitude",
    "rjb": "distance",
    "rrup": "dist_rup",
    "rx": "dist_x",
    "ztor": "depth_tor",
    "hypo_depth": "depth_hyp",
    "dip": "dip",
    "width": "width",
    "vs30": "vs30",
    "z2pt5": "depth_2_5",
}
RAKES = {"strike-slip": 0, "normal": -90, "reverse": 90}
TOP = 2.0  # km, the depth of a vertical rupture's top
SHARED = {"depth_tor": TOP, "depth_hyp": 8, "dip": 90, "width": 12, "event_type": "interface"}
SHARED |= {"vs_source": "measured", "depth_1_0": 0.3, "depth_2_5": 1.5}
AGREEMENT = 0.03  # in ln Sa, which allows for coefficients that pygmm rounds to three digits


def _scenarios(model, region):
    """Those within the model's range, under the study's names."""
    mechanisms = [one for one in RAKES if (model.name, one) != ("Idriss2014", "normal")]
    grid = itertools.product((5, 5.5, 6.5, 7.2, 8), (1, 10, 40, 90, 150), (200, 450, 760, 1100), mechanisms)
    for magnitude, distance, vs30, mechanism in grid:
        scenario = SHARED | {"magnitude": magnitude, "vs30": vs30, "mechanism": mechanism, "region": region}
        scenario |= {"distance": distance, "dist_rup": np.hypot(distance, TOP), "dist_x": -distance}
        if not model.outside(model.inputs(scenario)):
            yield scenario


def _in_openquake(peer, scenarios, measures):
    """The means and the standard deviations of ln Sa, each as (scenario, measure)."""
    maker = simple_cmaker([peer], [measure.string for measure in measures])
    contexts = maker.new_ctx(len(scenarios))
    for context, scenario in zip(contexts, scenarios, strict=True):
        values = {theirs: scenario[ours] for theirs, ours in NAMES.items()}
        values |= {"rake": RAKES[scenario["mechanism"]], "z1pt0": 1000 * scenario["depth_1_0"], "vs30measured": True}
        for key in values.keys() & set(contexts.dtype.names):
            context[key] = values[key]
    order = [maker.imts.index(measure) for measure in measures]
    means, sigmas, *_ = maker.get_mean_stds([contexts], split_by_mag=False)[:, 0]
    return means[order].T, sigmas[order].T


def compare(name, region, peer):
    model = GroundMotionModel(name)
    scenarios = list(_scenarios(model, region))
    inputs = [model.inputs(scenario) for scenario in scenarios]
    ours = [corrected(name, one) for one in inputs]
    shared = ours[0].periods != LACKING.get(name)
    measures = [SA(float(period)) if period else PGA() for period in ours[0].periods[shared]]
    means, sigmas = _in_openquake(gsim(peer), scenarios, measures)
    in_mean = np.abs([one.means[shared] for one in ours] - means).max(axis=1)
    in_sigma = np.abs([one.sigmas[shared] for one in ours] - sigmas).max(axis=1)
    if name == "Idriss2014":  # pygmm and the USGS's nshmp-haz hold its sigma beyond 7.5, and OpenQuake does not
        in_sigma = np.ma.masked_where([scenario["magnitude"] > 7.5 for scenario in scenarios], in_sigma)
    warned = np.array([bool(uncorrected_faults(name, one)) for one in inputs])

    print(f"{name}, {region or 'no region'}: {len(scenarios)} scenarios at {len(measures)} periods")
    if not warned.all():
        report("with no warning, the worst difference of ln median", in_mean[~warned].max(), most=AGREEMENT)
        report("  and of the dispersion", in_sigma[~warned].max(), most=0.005)
    if warned.any():
        report("with a warning, the worst difference of ln median", in_mean[warned].max(), least=AGREEMENT)
        report("  and of the dispersion", in_sigma[warned].max())


def uncorrected():
    """The sizes of two faults, as pygmm has them."""
    print("pygmm alone")
    misprinted = evaluate("TavakoliPezeshk05", reference(mag=7.1))
    report("the least dispersion of TavakoliPezeshk05 at magnitude 7.1", misprinted.sigmas.min())
    scenario = SHARED | {"magnitude": 6.5, "vs30": 760, "mechanism": "strike-slip"}
    scenario |= {"distance": 20, "dist_rup": 20, "dist_x": -20}
    means, _ = _in_openquake(gsim(PEERS["AtkinsonBoore2006"]), [scenario], [PGA()])
    too_high = np.exp(evaluate("AtkinsonBoore2006", reference()).means[0] - means.item())
    report("the PGA of AtkinsonBoore2006 over OpenQuake's, at 6.5 and 20 km", too_high)


if __name__ == "__main__":
    for case in (*((name, None, peer) for name, peer in PEERS.items()), *REGIONS):
        compare(*case)
    uncorrected()
    sys.exit(bool(FAILED))
