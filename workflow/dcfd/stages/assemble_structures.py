"""Gathers the structures that the analyses use, and writes the tables that describe them."""

from collections import defaultdict

from dcfd.errors import InputError
from dcfd.files.write import Rows
from dcfd.hazard.spectra import CodeSpectrum
from dcfd.results.folder import Folder
from dcfd.stages.site import design_spectrum
from dcfd.structures.building import Analysed
from dcfd.structures.equivalent import Idealised, idealise, of_pushovers
from dcfd.structures.idealisation import n2_target
from dcfd.structures.structure import Structure, of_sdof
from dcfd.study.model import Study
from dcfd.study.structures import Equivalent, Rayleigh, Sdof
from dcfd.units import G


def given_structures(study: Study, buildings: dict[str, Analysed]) -> dict[str, Structure]:
    """Those that need no pushover."""
    oscillators = {name: of_sdof(name, spec) for name, spec in study.used.items() if isinstance(spec, Sdof)}
    return oscillators | {name: building.structure for name, building in buildings.items()}


def _oscillator_row(one: Idealised) -> dict[str, object]:
    pushover, oscillator = one.pushover, one.oscillator
    return (
        {"pushover": pushover.name, "mass": pushover.mass, "gamma": pushover.gamma, "period": oscillator.period}
        | {"yield_sa": oscillator.yield_sa, "yield_displacement": oscillator.yield_displacement}
        | {f"capacity_{state}": onset for state, onset in one.onsets.items()}
        | {"collapse": oscillator.collapse, "ending": pushover.ending}
    )


def _n2_rows(name: str, spec: Equivalent, one: Idealised) -> Rows:
    # The N2 rule is for an elastic-perfectly-plastic oscillator, whichever one the time histories use.
    epp = idealise(one.pushover, "ntc", 0.05).oscillator if spec.spectra and one.oscillator.backbone else one.oscillator
    rows = []
    for state, source in spec.spectra.items():
        if not isinstance(spectrum := design_spectrum(source), CodeSpectrum):
            raise InputError(f"structures.{name}.spectra.{state}: N2 needs a corner period; give a code spectrum")
        sa = float(spectrum(epp.period))
        target = n2_target(epp.period, epp.yield_sa * G, sa * G, spectrum.tc)
        capacity = one.onsets.get(state)
        rows.append(
            {"structure": name, "pushover": one.pushover.name, "limit_state": state, "sa": sa, "q": sa / epp.yield_sa}
            | {"target": target, "roof_target": target * one.pushover.gamma, "capacity": capacity}
            | {"dcr": capacity and target / capacity}
        )
    return rows


def main(folder: Folder) -> None:
    study: Study = folder.load("study")
    buildings: dict[str, Analysed] = {name: folder.load(f"models/{name}") for name in study.buildings}
    structures, idealised = given_structures(study, buildings), {}
    tables: dict[str, Rows] = defaultdict(list)
    for name, building in buildings.items():
        tables["modes"] += [{"structure": name} | row for row in building.modes.rows()]
        tables["components"] += [{"structure": name} | row for row in building.components]
    for name, spec in study.equivalents.items():
        inherited = study.buildings[spec.of].damping
        damping = (
            spec.damping if spec.damping is not None else inherited.ratio if isinstance(inherited, Rayleigh) else 0.05
        )
        structures[name], idealised[name] = of_pushovers(
            name, spec, buildings[spec.of], folder.load(f"pushovers/{name}"), damping
        )
        for one in idealised[name]:
            tables["oscillators"].append({"structure": name} | _oscillator_row(one))
            tables["n2"] += _n2_rows(name, spec, one)
            tables["pushovers"] += [
                {
                    "structure": name,
                    "pushover": one.pushover.name,
                    "roof_displacement": d,
                    "base_shear": one.pushover.shear[i],
                }
                | {f"dcr_{state}": ratios[i] for state, ratios in one.pushover.dcr.items()}
                for i, d in enumerate(one.pushover.displacement)
            ]
    for table in ("modes", "components", "oscillators", "n2", "pushovers"):
        folder.write_table(table, tables[table])
    folder.save("idealised", idealised)
    folder.save("structures", structures)
