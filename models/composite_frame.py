"""A look-alike of the two-storey steel-concrete frame that was tested at ELSA, as a plain OpenSeesPy script.

The bays, storeys and profiles are unconfirmed figures from the literature. The masses, the stiffness added by
the concrete, and every moment and rotation of the joints are assumed. Units: kN, m, t.
"""

import openseespy.opensees as ops

LINES = (0.0, 5.0, 12.0)
STOREY = 3.5
STEEL = 210e6
# Area and inertia: HEB 260, HEB 280 and HEB 260, partly encased; IPE 300 under its slab.
COLUMNS = ((0.018, 1.8e-4), (0.020, 2.3e-4), (0.018, 1.8e-4))
BEAM = (0.03, 1.9e-4)
# Yield moment and yield rotation. Each spring peaks at 0.035 rad and has lost a fifth of that by 0.05 rad.
EXTERNAL, INTERNAL, BASE = (170.0, 0.005), (140.0, 0.005), (300.0, 0.004)


def spring(tag, first, second, moment, rotation):
    points = [moment, rotation, 1.3 * moment, 0.035, 0.26 * moment, 0.095]
    ops.uniaxialMaterial("Hysteretic", tag, *points, *(-x for x in points), 0.4, 0.7, 0.0, 0.0)
    ops.equalDOF(first, second, 1, 2)
    ops.element("zeroLength", tag, first, second, "-mat", tag, "-dir", 6)


def build(floor_load=8.0, width=3.0):
    """`floor_load` is in kN/m2, on a strip of `width`."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for line, x in enumerate(LINES, 1):
        for node, y in ((100 + line, 0.0), (line, 0.0), (10 + line, STOREY), (20 + line, 2 * STOREY)):
            ops.node(node, x, y)
        ops.fix(100 + line, 1, 1, 1)
        spring(100 + line, 100 + line, line, *BASE)
        area, inertia = COLUMNS[line - 1]
        for below in (line, 10 + line):
            ops.element("elasticBeamColumn", below, below, below + 10, area, STEEL, inertia, 1)
    for floor in (1, 2):
        for bay in (1, 2):
            beam = 100 * (floor + 1) + 10 * bay
            length = LINES[bay] - LINES[bay - 1]
            for end in (0, 1):
                joint, line = 10 * floor + bay + end, bay + end
                ops.node(beam + end + 1, LINES[line - 1], floor * STOREY)
                ops.mass(beam + end + 1, floor_load * width * length / 2 / 9.81, 0.0, 0.0)
                spring(beam + end + 1, joint, beam + end + 1, *(INTERNAL if line == 2 else EXTERNAL))
            ops.element("elasticBeamColumn", beam, beam + 1, beam + 2, BEAM[0], STEEL, BEAM[1], 2)
            ops.eleLoad("-ele", beam, "-type", "-beamUniform", -floor_load * width)

    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 25)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    ops.analyze(10)
