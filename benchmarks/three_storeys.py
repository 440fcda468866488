"""The gravity-load frame that Calvi, Magenes and Pampanin (2002) tested: smooth bars, and no ties in its joints."""

import numpy as np

from benchmarks.specimens import pushed

# Read off the paper's figure: roof displacement in m and base shear in kN, and the storey drifts at the last.
MEASURED = ((0.012, 33), (0.036, 48), (0.072, 52), (0.096, 47.5))
MEASURED_DRIFTS = (0.019, 0.020, 0.009)
BAYS, STOREY, WEIGHTS, PATTERN = (3.0, 1.33, 2.33), 2.0, (73, 73, 54.2), (0.45, 0.9, 1.0)


def _beam(top, bottom):
    """With two bars of 8 mm in each face, and so many of 12 mm."""
    faces = [[[2, 0.008]] + ([[count, 0.012]] if count else []) for count in (top, bottom)]
    ties = {"diameter": 0.004, "spacing": 0.115}
    return {"b": 0.2, "h": 0.33, "cover": 0.03, "fy": 346, "top": faces[0], "bottom": faces[1], "ties": ties}


COLUMN = {"b": 0.2, "h": 0.2, "cover": 0.03, "top": [3, 0.008], "ties": {"diameter": 0.004, "spacing": 0.135}}
FRAME = {
    "grid": {"x": list(BAYS)},
    "storeys": [STOREY] * 3,
    "materials": {"fc": 13.3, "fy": 386},
    "detailing": {"smooth_bars": True},
    "sections": {
        "first": COLUMN | {"fc": 17.1},
        "upper": COLUMN,
        "A-B": _beam(2, 2),
        "B-C": _beam(3, 0),
        "C-D": _beam(2, 1),
    },
    "columns": [{"section": "upper"}, {"section": "first", "storeys": [1]}],
    "beams": [{"section": bay, "at": [bay]} for bay in ("A-B", "B-C", "C-D")],
    "loads": {"lines": [{"load": weight / sum(BAYS), "storeys": [n]} for n, weight in enumerate(WEIGHTS, 1)]},
}


def prediction(joints):
    """The pushover to the test's last displacement, and the storey drifts there."""
    curve = pushed(FRAME, np.linspace(0.001, MEASURED[-1][0], 96), PATTERN, joints=joints)
    return curve, np.diff(curve.floors[-1], prepend=0) / STOREY
