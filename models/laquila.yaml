# yaml-language-server: $schema=../config/frame.schema.json
# A look-alike of the N2Cloud paper's building, whose geometry is not public. The paper gives five
# storeys, a 1960s design for gravity alone, infills, a soft third storey, and periods of 0.440 s along y
# and 0.351 s along x. Everything else here is assumed.
grid: {x: [5.5, 5.0], y: [4.5, 4.0]}
storeys: [3.0, 3.0, 3.0, 3.0, 3.0]
materials: {fc: 20, fy: 380}
detailing: {smooth_bars: true}
sections:
  lower: {b: 0.35, h: 0.50, top: [3, 0.016], side: [1, 0.016], ties: {diameter: 0.006, spacing: 0.15}}
  upper: {b: 0.30, h: 0.35, top: [2, 0.016], ties: {diameter: 0.006, spacing: 0.15}}
  beam: {b: 0.30, h: 0.55, top: [4, 0.016], bottom: [3, 0.016], ties: {diameter: 0.008, spacing: 0.15}}
columns:
  - {section: upper}
  - {section: lower, storeys: [1, 2]}
beams:
  - {section: beam}
masonry:
  # The weak clay panel of Hak et al. (2012): of their three, the one that gives the paper's periods.
  clay:
    thickness: 0.08
    e_vertical: 1873
    e_horizontal: 991
    shear_modulus: 1089
    compression: 2.02
    sliding: 0.22
    diagonal: 0.55
    backbone: calibrated
infills:
  - {masonry: clay, at: ["?1-?1", "?3-?3", "A2-B2"]}
  - {masonry: clay, at: ["A?-A?"]}
  - {masonry: clay, at: ["C?-C?"], opening: [1.0, 1.2]}
  - {masonry: clay, storeys: [3], at: ["?1-?1", "?3-?3", "A2-B2", "A?-A?", "C?-C?"], opening: [1.0, 1.2]}
loads: {floor: [10, 10, 10, 10, 7]}
