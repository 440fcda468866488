"""A shear building as a user's script, whose strength may taper faster than its demand. Units: m, kN, t."""

import numpy as np
import openseespy.opensees as ops

MASS, HEIGHT, G = 300.0, 3.2, 9.80665


def build(storeys, period, base_shear, top):
    """`base_shear` is over the weight. The top storey has `top` times the strength that a triangular load asks of it.

    Every storey yields at the same drift, peaks at four times that, and has lost its strength at a drift of 12%.
    """
    levels = np.arange(1, storeys + 1)
    shear = levels[::-1].cumsum()[::-1] / levels.sum() * np.linspace(1, top, storeys)
    between = np.eye(storeys) - np.eye(storeys, k=-1)
    lowest = np.linalg.eigvalsh(between.T @ np.diag(shear) @ between / MASS)[0]
    stiffness, strength = shear * (2 * np.pi / period) ** 2 / lowest, shear * base_shear * storeys * MASS * G
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for n, k, force in zip(levels.tolist(), stiffness.tolist(), strength.tolist(), strict=True):
        points = [force, force / k, 1.12 * force, 4 * force / k, 0.05 * force, 0.12 * HEIGHT]
        ops.node(n, 0.0, "-mass", MASS)
        ops.uniaxialMaterial("Hysteretic", n, *points, *(-value for value in points), 0.8, 0.6, 0.0, 0.0, 0.0)
        ops.element("zeroLength", n, n - 1, n, "-mat", n, "-dir", 1, "-doRayleigh", 1)
