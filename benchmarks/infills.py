"""One-bay infilled frames of the FRESCO database (Vanian and Rousakis 2025), pushed with each backbone."""

import re

import numpy as np
import pandas as pd

from benchmarks.specimens import pushed

BACKBONES = ("sassun", "bertoldi", "de-risi", "calibrated")
MISTYPED = (19, 31, 32, 65, 169)
AS_BUILT = r"none|no retrofit|not applicable"
# The database has no moduli. These are FEMA 356's, from the masonry's compressive strength.
MODULUS, SHEAR_MODULUS = 550, 0.4 * 550
DRIFTS = np.geomspace(5e-5, 0.04, 150)
COMPRESSION, DIAGONAL = (f"inf_assembly_compressive_strength_{way}" for way in ("height", "diagonal"))


def read_tests(path):
    """Solid panels that were neither strengthened nor repaired, and whose masonry was tested diagonally."""
    tests = pd.read_csv(path, skiprows=[1])
    return tests[
        (tests["inf_type"] != "none")
        & (tests["inf_opn_type"] == "none")
        & (tests["inf_inff_intfc"] == "mortar_bond")
        & tests["retrofit_techniques"].str.lower().str.match(AS_BUILT)
        & (tests[[COMPRESSION, DIAGONAL, "glb_peak_lateral_load"]] > 0).all(axis=1)
        & ~tests["entry_id"].isin(MISTYPED)
    ]


def _numbers(text):
    """Of bars written as 4#8, or ties as 2#6@110 or #6@110; in mm."""
    return [float(number or 1) for number in re.split("[#@]", text)]


def _section(test, member, b, h):
    corner, top, side, bottom = (_numbers(test[f"{member}_long_reinf_{at}"]) for at in ("corner", "top", "mid", "bot"))
    _, tie, spacing = _numbers(test[f"{member}_trans_mid_reinf"])

    def layer(extra):
        return [[int(count), size / 1000] for count, size in ((corner[0] / 2, corner[1]), extra) if count]

    section = {"b": b / 1000, "h": h / 1000, "cover": (test[f"{member}_cover"] + tie + corner[1] / 2) / 1000}
    section |= {"top": layer(top), "ties": {"diameter": tie / 1000, "spacing": spacing / 1000}}
    if member == "bm":
        section["bottom"] = layer(bottom)
    if side[0] >= 2:
        section["side"] = [int(side[0] // 2), side[1] / 1000]
    return section


def frame_of(test, backbone):
    strength, diagonal = test[COMPRESSION], test[DIAGONAL]
    masonry = {
        "thickness": test["inf_ut"] * (2 if test["inf_type"] == "two_wythe" else 1) / 1000,
        "e_vertical": MODULUS * strength,
        "e_horizontal": MODULUS * strength,
        "shear_modulus": SHEAR_MODULUS * strength,
        "compression": strength,
        "sliding": min(2 * diagonal + 0.5, 3),  # not reported, so it is left not to govern
        "diagonal": diagonal,
        "backbone": backbone,
    }
    return {
        "grid": {"x": [(test["frm_l"] - test["col_h"]) / 1000]},
        "storeys": [(test["frm_h"] - test["bm_h"] / 2) / 1000],
        "materials": {"fc": test["fc"], "fy": test["fy"]},
        "sections": {
            "column": _section(test, "col", test["col_d"], test["col_h"]),
            "beam": _section(test, "bm", test["bm_t"], test["bm_h"]),
        },
        "masonry": {"wall": masonry},
        "columns": [{"section": "column"}],
        "beams": [{"section": "beam"}],
        "infills": [{"masonry": "wall"}],
        "loads": {"joint": test["inp_column_vertical_load"], "lines": [{"load": test["inp_beam_vertical_load"]}]},
    }


def ratios(tests, backbone):
    """Predicted over measured: the peak base shear, its drift, the first stiffness, and the share of the peak that is
    left at the test's last drift. The database writes 0 for what it does not know."""
    rows = []
    for test in tests.to_dict("records"):
        frame = frame_of(test, backbone)
        curve = pushed(frame, DRIFTS * frame["storeys"][0])
        drift, peak = curve.floors[:, 0] / frame["storeys"][0], curve.shear.max()
        last = np.interp(test["glb_peak_lateral_drift"], drift, curve.shear, right=np.nan) / peak
        pairs = {
            "strength": (peak, test["glb_peak_lateral_load"]),
            "drift at the peak": (drift[curve.shear.argmax()], test["glb_drift_at_peak_lateral_load"]),
            "first stiffness": (curve.shear[1] / curve.floors[1, 0], test["glb_initial_stiffness"]),
            "strength left": (last, test["glb_load_at_peak_lateral_drift"] / test["glb_peak_lateral_load"]),
        }
        rows.append({name: own / seen if own > 0 and seen > 0 else np.nan for name, (own, seen) in pairs.items()})
    return pd.DataFrame(rows, index=tests.index)
