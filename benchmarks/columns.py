"""python -m benchmarks.columns TABLE [--csv]: pushes each tested column as the element that a frame would use.

The table is in m, MPa and kN, with the columns name, b, h, cover, span, n_face, db, n_side, db_side, legs, d_tie, s,
fc, fy, fyw, axial, lap and seismic. Without --csv, the predictions are held against the measured columns that it has.
"""

import argparse
import sys

import numpy as np
import pandas as pd

from benchmarks.specimens import pushed, scatter

MEASURES = {
    "v_max": "peak shear",
    "drift_y": "yield drift",
    "drift_80": "drift at 20% loss",
    "drift_axial": "drift at axial failure",
}
DRIFTS = np.geomspace(2e-4, 0.25, 500)


def frame_of(test):
    """A cantilever as long as the shear span. Seismic ties are taken to have hooks."""
    section = {"b": test.b, "h": test.h, "cover": test.cover, "top": [int(test.n_face), test.db]}
    section["ties"] = {"diameter": test.d_tie, "spacing": test.s, "legs": test.legs}
    if test.n_side > 0:
        section["side"] = [int(test.n_side), test.db_side]
    seismic = bool(test.seismic > 0)
    return {
        "grid": {"x": []},
        "storeys": [test.span],
        "materials": {"fc": test.fc, "fy": test.fy, "fyw": test.fyw},
        "detailing": {"seismic": seismic, "hooks": seismic, "lap": test.lap if test.lap > 0 else None},
        "sections": {"tested": section},
        "columns": [{"section": "tested"}],
        "loads": {"joint": test.axial},
    }


def crossing(x, y, level):
    """The x at which y first reaches the level."""
    n = np.argmax(y >= level)
    return np.interp(level, y[n - 1 : n + 1], x[n - 1 : n + 1]) if n else np.nan


def predict(test):
    """Measured on the curve of base moment over span, as the tests were."""
    curve = pushed(frame_of(test), DRIFTS * test.span, until_failure=True)
    drift = curve.floors[:, 0] / test.span
    shear = curve.shear + test.axial * drift
    top = shear.argmax()
    falling = drift[top:], -shear[top:]
    half, fifth = (crossing(*falling, -share * shear[top]) for share in (0.5, 0.2))
    return {
        "name": test.name,
        "mode": curve.components[0]["mode"],
        "v_max": shear[top],
        "drift_y": crossing(drift, shear, 0.75 * shear[top]) / 0.75,
        "drift_80": crossing(*falling, -0.8 * shear[top]),
        "drift_axial": fifth + (fifth - half) * 2 / 3,  # where the falling branch leads to zero
    }


def predictions(tests):
    return pd.DataFrame([predict(test) for test in tests.itertuples()])


def summary(tests, predicted):
    """Predicted over measured, as a table, and the failure modes in a sentence."""
    rows = [
        (title, *scatter(predicted[name].to_numpy(), tests[name].to_numpy(float)))
        for name, title in MEASURES.items()
        if name in tests and tests[name].count() > 1
    ]
    text = pd.DataFrame(rows, columns=["", "tests", "median", "dispersion"]).to_string(index=False, float_format="%.3f")
    if "mode" in tests:
        shear, flexure, called = tests["mode"].isin(["S", "FS"]), tests["mode"] == "F", predicted["mode"] != "F"
        text += f"\n{(shear & ~called).sum()} of {shear.sum()} shear-type failures are called flexural, "
        text += f"and {(flexure & called).sum()} of {flexure.sum()} flexural ones shear."
    return text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table")
    parser.add_argument("--csv", action="store_true", help="write the predictions alone")
    arguments = parser.parse_args()
    tests = pd.read_csv(arguments.table)
    predicted = predictions(tests)
    if arguments.csv:
        predicted.to_csv(sys.stdout, index=False, float_format="%.6g")
    else:
        print(summary(tests, predicted))


if __name__ == "__main__":
    main()
