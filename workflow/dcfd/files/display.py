"""Values as people read them, in the terminal and in the report."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Mapping
from typing import Any

from dcfd.diagnostics import Diagnostic
from dcfd.files.write import is_missing

MOST_WARNINGS = 40  # a sweep can have thousands, which belong in its table
NO_HAZARD = "The study has no hazard, so it has fragilities, and no checks or verdicts."


class Printed(float):
    """A published value, which is shown with the digits that it has."""


def show(value: Any) -> str:
    """Three significant digits, and a dash for a value that does not exist."""
    if is_missing(value):
        return "\N{EN DASH}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Printed):
        return f"{value:g}"
    if isinstance(value, float):
        if value == 0 or 100 <= abs(value) < 1e6:
            return f"{value:.0f}"
        return f"{value:#.3g}".rstrip(".") if 0.01 <= abs(value) < 100 else f"{value:.2e}".replace("e-0", "e-")
    return "; ".join(value) if isinstance(value, list) else str(value)


def show_ratio(ratio: float | None) -> str:
    """A safety ratio, with enough digits never to be rounded onto its limit."""
    return f"{ratio:.5f}" if ratio is not None and abs(ratio - 1) < 0.005 else show(ratio)


def show_parameter(value: Any) -> str:
    """A sweep's, with the digits that it was given."""
    return f"{value:.6g}" if isinstance(value, float) and not is_missing(value) else show(value)


def fit_columns(row: Mapping[str, Any]) -> dict[str, Any]:
    """What is shown of a row of fragility.csv."""
    interval = f"{show(row['median_05'])} to {show(row['median_95'])}" if row["median_05"] else None
    return {
        "IM": f"{row['im']} [{row['im_unit']}]",
        "median": row["median"],
        "90% interval": interval,
        "beta": row["beta"],
        "beta_uf": row["beta_uf"],
        "n": row["n"],
    }


def some(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:3]) + (f" and {len(unique) - 3} more" if len(unique) > 3 else "")


def grouped_warnings(warnings: Mapping[str, Iterable[Diagnostic]]) -> list[tuple[str, Diagnostic]]:
    """Each warning once, with the names of the rows that carry it."""
    carriers: dict[Diagnostic, list[str]] = {}
    for name, texts in warnings.items():
        for text in texts:
            carriers.setdefault(text, []).append(name)
    return [
        ("all" if len(names) == len(warnings) > 1 else ", ".join(names[:12]) + (", ..." if names[12:] else ""), text)
        for text, names in carriers.items()
    ]


def title_of(row: Mapping[str, Any]) -> str:
    """Names a row of checks by its analysis, variant, fit and site."""
    variant, site = row.get("variant"), row.get("site")
    name = row.get("demand") or row["analysis"]
    return f"{name}{f'@{variant}' if variant else ''}/{row.get('fit') or 'demand'}{f' at {site}' if site else ''}"


def name_of(row: Mapping[str, Any]) -> str:
    """Names a row of checks by its title and limit state, and one of code_checks as `school/pushover SLV`."""
    if "procedure" in row:
        return f"{row['structure']}/{row['procedure']} {row['limit_state']}{at_site(row.get('site'))}"
    return f"{title_of(row)} {row['limit_state']}"


def counted(rows: Iterable[Mapping[str, Any]]) -> str:
    """How many rows of checks have each verdict."""
    counts = Counter(row["verdict"] for row in rows if "verdict" in row)
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())


def counted_by_fit(rows: Iterable[Mapping[str, Any]]) -> str:
    """A sweep's verdicts, so that no count has a structure once for each of its fits."""
    by_fit: dict[str, list[Mapping[str, Any]]] = {}
    for row in rows:
        by_fit.setdefault(f"{row['analysis']}/{row['fit']}", []).append(row)
    return "; ".join(counted(own) + f" by {fit}" * (len(by_fit) > 1) for fit, own in by_fit.items())


def show_chance(probability: float | None) -> str:
    """In per cent, and never rounded to a certainty."""
    if probability is None:
        return show(None)
    return "over 99%" if probability > 0.99 else "under 1%" if probability < 0.01 else f"{probability:.0%}"


def show_index(ratio: float | None) -> str:
    """A ratio for a client: two decimals, or as many as keep it from being rounded onto 1."""
    if ratio is None or abs(ratio - 1) < 0.005 or not 0.01 <= ratio < 100:
        return show_ratio(ratio)
    return f"{ratio:.2f}"


def show_years(rate: float | None) -> str:
    """The return period of a rate, to three digits."""
    if rate is None:
        return show(None)
    return "over 100,000 years" if rate < 1e-5 else f"{float(f'{1 / rate:.3g}'):,.{int(rate > 0.1)}f} years"


def show_allowed_years(rate: float | None) -> str:
    """The same for a rate that was stated, whose period keeps every year: 2,475 and not 2,480."""
    return f"{1 / rate:,.0f} years" if rate and 1e-5 <= rate <= 1e-3 else show_years(rate)


def at_site(site: str | None) -> str:
    """The end of a title. A lone hazard has no name."""
    return f" at {site}" if site else ""


def listed(words: list[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def gist(text: str, names: Container[object]) -> str:
    """Without its figures and these names, so that sentences which differ only in those compare equal."""
    words = (word.rstrip(",.:;") for word in text.split())
    kept = " ".join(word for word in words if word not in names)
    kept = re.sub(r"\b([A-Z])\d+(-[A-Z]\w*)+", r"\1", kept)  # of a member's name, as J1-B2, only its kind
    return re.sub(r"\d[\d.,]*(e-?\d+)?", "", kept)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
