"""The one parser of column headings. It accounts for every part of one.

Each rule takes the words that it knows out of the heading. What is left is a label, which cannot change the values, or
else a number, unit or multiplier that could, and which no reader may pass over.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from dcfd.errors import InputError
from dcfd.files.unit_words import END, SECOND, START, Unit, find_unit, plain

MEAN = "mean"
RATE, PROBABILITY, RETURN_PERIOD = "rate", "probability", "return period"
_NUMBER = r"(?<![\d.,])(\d+(?:[.,p]\d+)?|\.\d+)"
_PERIOD = r"(?<![\d.,])(\d+(?:[.,p]\d+| \d+(?![\d.,]|\s*(?:%|th|y)))?|\.\d+)"  # sa_0_5 too
_YEARS = r"(?:years?|yrs?|y|anni|anno|a[ñn]os?|ans|jahren?|a(?=[)\]]))"
_PER_CENT = r"(?:%|(?:per ?cent(?:age|o|uale)?|pct|prozent|por ?ciento|pour ?cent)(?![a-z]))"
_QUANTITIES = {
    RATE: r"(?:ann(?:ual)?|exceed[ae]nce|mean|haz(?:ard)?)?(?:rates?|freq[a-z]*|frecuencia|tasa|tasso)"
    r"|lambda|λ|nu|m?a[fr]o?e|maf|^h(?=$|\s*[(\[])",
    RETURN_PERIOD: r"return(?:\s*periods?)?|recurrence(?:\s*(?:interval|period))?|rp|t ?r|mri|ari"
    r"|(?:per[ií]odo|tempo) d[ei] r[ie]torno",
    PROBABILITY: r"(?:ann(?:ual)?|exceed[ae]nce)?(?:poes?|prob[a-z]*)|apoe|aep|pe|^p(?=\s*[(\[]|\s*\d+\s*y)",
}
_MOTIONS = {
    "acceleration": r"acc(?:el[a-z]*|n)?|aceleraci[oó]n",
    "velocity": r"vel(?:oc[a-z]*)?",
    "displacement": r"disp(?:l[a-z]*)?",
    "time": r"time|tiempo|tempo",
}
_COMPONENTS = {
    "RotD100": r"rot ?d ?100|max(?:imum)?[- ]?(?:direction|dir|rotated)",
    "RotD50": r"(?:gm)?rot ?[di] ?50",
    "geomean": r"geo(?:m|metric)?[- .]*mean|average horizontal",
    "larger": r"larger|largest|(?:max|greater)(?:imum)?(?: of two)? (?:horizontal|component)",
    "vertical": r"vert(?:ical)?",
}
# Words that say nothing more than the column's quantity does.
_FILLERS = (
    r"of|the|in|for|at|and|de|di|en|exceed[a-z]*|excedencia|superamento|values?|levels?|curve|hazard|ground|motion"
    r"|measure|pseudo|peak|horizontal|component|units?|total|time|investigation|events?|ratio|x|h"
)
_COULD_SCALE = re.compile(
    r"\d|^(?:ln|log|lg|exp|sqrt|inv(?:erse)?|non|not|per|normali[sz]ed|cdf|pdf|density|incremental|occurrence"
    r"|thousand[a-z]*|million[a-z]*|hundred[a-z]*|milli[a-z]*|micro[a-z]*|kilo[a-z]*|mille|ppm|counts?|[mkμu]gal|[μu]g"
    r"|[dkμun]m|k?n|[kmg]?pa|hz|min|hours?|days?|weeks?|months?|monthly|daily|decades?|centur[a-z]+|[km]y[ra]|ka"
    r"|mensua?l|mensile|monatlich|lifetime|[cm]?ms+|g|%|‰)$|[/^*]"
)


@dataclass
class Heading:
    """What a heading says. None stands for what it does not."""

    text: str
    quantity: str | None = None
    """RATE, PROBABILITY or RETURN_PERIOD."""
    motion: str | None = None
    """acceleration, velocity, displacement or time."""
    is_im: bool = False
    kind: str | None = None
    """Of the IM: Sa, AvgSa, Sd, Sv, PGA, PGV or PGD."""
    period: float | None = None
    """s."""
    component: str | None = None
    """RotD50, RotD100, geomean, larger or vertical."""
    damping: float | None = None
    unit: Unit | None = None
    years: float | None = None
    """The time span. It is 1 for 'annual'."""
    per_cent: bool = False
    statistic: str | float | None = None
    """MEAN, or a quantile."""
    labels: list[str] = field(default_factory=list)
    """Such as 'site a'."""
    unexplained: list[str] = field(default_factory=list)
    """Numbers, units and multipliers that could change the values."""

    def require_understood(self, mend: str) -> None:
        """Refuse a heading with a part that could change its values. `mend` names the key or flag that settles it."""
        if self.unexplained:
            parts = " and ".join(f"'{part}'" for part in self.unexplained)
            raise InputError(f"the heading '{self.text}' has {parts}, which could change its values; {mend}")


class _Words:
    """What is still left of a heading."""

    def __init__(self, text: str) -> None:
        # Words that are run together, as in lnSa and PGAgal.
        apart = re.sub(r"\b(ln|log10|log)(?=p?sa|pg[av]|im|rate|lambda)", r"\1 ", plain(text))
        self.heading, self.rest = Heading(text), re.sub(r"\b(pg[av]|sa)(?=gal\b|g\b|[cm]?m/|cms|mps)", r"\1 ", apart)

    def take(self, pattern: str, whole_word: bool = True) -> re.Match[str] | None:
        """Remove the first match."""
        found = re.search(f"{START}(?:{pattern})(?![^\\W\\d_])" if whole_word else pattern, self.rest)
        if found:
            self.remove(found)
        return found

    def remove(self, found: re.Match[str]) -> None:
        self.rest = f"{self.rest[: found.start()]} ; {self.rest[found.end() :]}"

    def take_all(self, pattern: str) -> list[str]:
        taken = []
        while found := self.take(pattern):
            taken.append(found[0].strip())
        return taken

    def first_of(self, patterns: dict[str, str]) -> str | None:
        return next((name for name, pattern in patterns.items() if self.take_all(pattern)), None)


def parse_heading(text: str) -> Heading:
    """It never raises: what it cannot account for is in `labels` and `unexplained`."""
    words = _Words(text[:500])
    for rule in _RULES:
        rule(words, words.heading)
    return words.heading


def _number(text: str) -> float:
    if re.fullmatch(r"[1-9]\d?,\d{3}", text):  # 2,475 years
        return float(text.replace(",", ""))
    return float(re.sub("[,p ]", ".", text))


def _numbered_labels(words: _Words, heading: Heading) -> None:
    """Numbers that belong to a name, such as those of a site, a soil or a model's year."""
    named = r"site|station|city|zone|branch|model|case|rlz|realization|source|record|channel|column|col|sensor|gm"
    heading.labels += words.take_all(rf"(?:{named})\s*(?:no\.?|#|-)?\s*(?:\d+(?![.,\d]|\s*{_YEARS}{END})|[a-z]{END})")
    heading.labels += words.take_all(rf"vs ?,?30(?:\s*[=:]?\s*\d+(?:\.\d+)?(?:\s*m/{SECOND})?)?")
    models = r"[a-z]*s?hm|nshmp|mps(?=04|19)|usgs|ntc|ec|asce|share|gem"
    heading.labels += words.take_all(rf"(?:{models})[- ]?\d[\d-]*(?![.,\d]|\s*{_YEARS}{END})")


def _damping(words: _Words, heading: Heading) -> None:
    name = r"(?:damp(?:ing|ed)?(?: ratio)?|xi|ξ|ζ|zeta|smorzamento|amortiguamiento)"
    if found := words.take(rf"{_NUMBER}\s*{_PER_CENT}[- ]*(?:of\s+)?(?:critical\s+)?{name}"):
        heading.damping = _number(found[1]) / 100
    elif found := words.take(rf"{name}\s*[=:]?\s*{_NUMBER}\s*({_PER_CENT})?"):
        heading.damping = _number(found[1]) / (100 if found[2] or _number(found[1]) >= 1 else 1)


def _component(words: _Words, heading: Heading) -> None:
    # RotD50(1.0) is an Sa at that period.
    words.rest = re.sub(r"(rotd(?:50|100))(?=[ (\[]+(?:t1? ?= ?)?[\d.])", r"\1 sa", words.rest)
    heading.component = words.first_of(_COMPONENTS)
    heading.is_im = heading.component in ("RotD50", "RotD100")


def _im(words: _Words, heading: Heading) -> None:
    if re.search(_QUANTITIES[PROBABILITY], words.rest):  # poe (T=50) is no period
        words.rest = re.sub(r"\bt ?=? ?([1-9]0+)(?![\d.,]|\s*[a-z])", r"\1 years", words.rest)
    words.rest = re.sub(r"^(h|λ|lambda) ?\([a-z]\)", r"\1", words.rest)  # H(s)
    heading.labels += words.take_all(r"[\d.]+ ?\*? ?t ?[1-9](?![\d.])|t ?\*")
    words.take_all(r"(?:[sp]?sa|im|pga|pgv|x)\s*>=?\s*(?:[sp]?sa|iml?|pga|pgv|[xaz])")  # P(IM > x)
    if words.take(r"(?:avg|average) ?sa|sa[ ,]*avg"):
        heading.kind = "AvgSa"
        heading.labels += words.take_all(rf"{_NUMBER}\s*{SECOND}?(?:\s*[-,]\s*{_NUMBER}\s*{SECOND}?)?(?!\s*[\d%ey^])")
    elif found := words.take(r"pg([avd])|peak (?:ground )?(a(?=cc)|v(?=el)|d(?=isp))[a-z]*"):
        heading.kind = f"PG{(found[1] or found[2]).upper()}"
    elif found := re.search(
        rf"{START}(?:p?s ?([adv])|spectral\.? (a(?=cc)|d(?=isp)|v(?=el))[a-z]*)(?![a-z])", words.rest
    ):
        heading.kind = f"S{found[1] or found[2]}"
        words.rest = f"{words.rest[: found.start()]} \0{words.rest[found.end() :]}"
        _period_after_mark(words, heading)
    if heading.period is None and (found := _lone_period(words)):
        heading.kind, heading.period = heading.kind or "Sa", _number(found[1])
    if (heading.kind, heading.period) in (("Sa", 0), ("PGA", None)):
        heading.kind, heading.period = "PGA", 0.0
    heading.labels += words.take_all(r"t ?[1-9](?![\d.])")
    generic = words.take_all(
        r"iml?s?(?: ?[12](?![\d.,]))?|intensity|spectral|arias|housner|fiv3|^levels?|^ground|a ?g(?=$|\s*[(\[/])"
    )
    heading.is_im |= bool(heading.kind or generic)


def _period_after_mark(words: _Words, heading: Heading) -> None:
    """The period that follows the IM's name, and a per cent beside it, which is its damping: Sa(T=1.0 s, 5%)."""
    named = r"t ?1?\s*=\s*|t ?1?\s*(?=\d[.p]\d|\d,\d+(?![\d ]*%)|[02-9])"  # T1 alone is no number
    period = rf"(?:at\s+)?(?:{named})?{_PERIOD}(?!(?:[.,p]?\d)*\s*(?:%(?! ?g)|pct|e-?\d|\^|th|y))"
    found = words.take(rf"\0[\s(\[;@-]*(?:{period}(?:\s*{SECOND}{END})?|t ?1?{END})?", whole_word=False)
    assert found
    heading.period = _number(found[1]) if found[1] else None
    # In 'Sa (0.01 g)' the number multiplies the unit.
    if found[1] and re.search(r"[(\[]", found[0]) and re.match(r"\s*[^\s,;)\]]", found.string[found.end() :]):
        heading.unexplained += [found[1]] if found[0].endswith(found[1]) else []
    after = re.compile(r"\s*;\s*[,;]?\s*(\d+(?:\.\d+)?)\s*(?:%|pct)(?!\s*(?:g|in)\b)").match(words.rest, found.start())
    if after and heading.damping is None and _number(after[1]) <= 30:
        heading.damping = _number(after[1]) / 100
        words.remove(after)


def _lone_period(words: _Words) -> re.Match[str] | None:
    named = words.take(rf"(?:t ?1?|(?<!return )period)\s*=\s*{_NUMBER}(?![\d.,]|\s*{_YEARS}{END})(?:\s*{SECOND}{END})?")
    return named or words.take(rf"(?<![/^-]){_NUMBER}\s*{SECOND}(?!\s*[\^/\d-])")


def _quantity(words: _Words, heading: Heading) -> None:
    if words.take(rf"1\s*/\s*(?:{_QUANTITIES[RETURN_PERIOD]})"):
        heading.quantity = RATE
    elif words.take(rf"1\s*/\s*(?:{_QUANTITIES[RATE]})"):
        heading.quantity = RETURN_PERIOD
    # 'Mean annual frequency' and 'mean return period' name the quantity, whichever curve it is.
    words.rest = re.sub(r"(?:mean|average)\W*(?=annual|yearly|return|rate|freq|recurrence)", "", words.rest)
    if re.search(r"\b(?:apoe|aep)\b|annual|yearly|\bann?u(?:a|al|ale)\b", words.rest):
        heading.years = 1.0
    named = [name for name, pattern in _QUANTITIES.items() if words.take_all(pattern)]
    if len({heading.quantity, *named} - {None}) > 1:
        heading.unexplained += named
    heading.quantity = heading.quantity or next(iter(named), None)
    words.take_all(r"annual(?:ly)?|yearly|ann?u(?:a|al|ale)")


def _statistic(words: _Words, heading: Heading) -> None:
    ordinal = rf"{_NUMBER}\s*(?:th|st|nd|rd|%)?[- ]*(?:percentile|fractile|quantile|%? ?ile|pctle?)"
    named = rf"(?:percentile|fractile|quantile|q|p(?=\d\d(?!\d|\s*y)))[- =]*{_NUMBER}(?:\s*(?:%|th))?"
    if found := words.take(ordinal) or words.take(named) or words.take(rf"{_NUMBER}th"):
        value = _number(found[1])
        heading.statistic = value / 100 if value >= 1 else value
    for word, statistic in (("mean|media", MEAN), ("median|mediana", 0.5)):
        if words.take(word):
            if heading.statistic not in (None, statistic):
                heading.unexplained.append(word.partition("|")[0])
            heading.statistic = statistic


def _span(words: _Words, heading: Heading) -> None:
    spans = {heading.years}
    if words.take_all(
        rf"(?:1?\s*/|per)\s*{_YEARS}(?!\s*[\^\d])|{_YEARS}\s*\^?\s*\(?-1\)?|1\s*/\s*a|p\.a\."
    ) or words.take(rf"/\s*{_YEARS}{END}", whole_word=False):
        spans.add(1.0)
    stated = rf"(?:(?:in|per|over|within)\s*)?(?:t\s*=\s*)?(?<![\^e/])(?<!e-){_NUMBER}[- ]*{_YEARS}"
    while found := words.take(stated):
        spans.add(_number(found[1]))
    # poe_50: a bare number beside a probability, unless it may be the year of a model or a multiplier.
    if heading.quantity == PROBABILITY and not spans - {None}:
        bare = r"(?:^|(?<=;))[\s(\[-]*(?:in\s+)?([1-9]\d?|100)(?![\d.,]|\s*(?:%|e|\^|x|\*))"
        if found := words.take(bare, whole_word=False):
            spans.add(float(found[1]))
    known = sorted(span for span in spans if span is not None)
    heading.years = known[-1] if known else None
    if len(known) > 1 or heading.years == 0:
        heading.unexplained.append(" and ".join(f"{span:g} years" for span in known))
    if words.take_all(_YEARS.replace("|y|", "|").replace("|ans|", "|")) and heading.quantity is None:
        heading.labels.append("years")


def _unit(words: _Words, heading: Heading) -> None:
    heading.motion = words.first_of(_MOTIONS) if heading.quantity is None else None
    words.rest = re.sub(r"(?<=;)\s*/\s*(?=[a-z(])", " ", words.rest)  # Sa/g
    while found := find_unit(words.rest):
        unit, where = found
        if heading.unit not in (None, unit):
            heading.unexplained.append(where[0])
        heading.unit = heading.unit or unit
        words.remove(where)
    heading.per_cent = bool(words.take(rf"(?<![\d.])(?<!\d ){_PER_CENT}", whole_word=False))


def _leftovers(words: _Words, heading: Heading) -> None:
    words.take_all(rf"(?:{_FILLERS}){END}")
    if heading.quantity and words.take("scaled"):  # which an IM often is, but a rate never
        heading.unexplained.append("scaled")
    for part in re.split(r"[;()\[\]]", words.rest):
        tokens = [token for word in part.split() if (token := (word.strip(".,:=-#'\"@&<>|") if word != "*" else ""))]
        # Letters and then digits make a name, as in im1, unless they are a multiplier or a logarithm.
        names = [re.fullmatch(r"(?!(?:x|e-?|log|ln|[cm]?m?s|sec)\d)[^\W\d_]+-?\d+[a-z]?", token) for token in tokens]
        if tokens != ["1"] and any(
            _COULD_SCALE.search(token) and not name for token, name in zip(tokens, names, strict=True)
        ):
            heading.unexplained.append(" ".join(tokens))
        elif tokens:
            heading.labels.append(" ".join(tokens))


_RULES: tuple[Callable[[_Words, Heading], None], ...] = (
    _numbered_labels,
    _damping,
    _component,
    _im,
    _quantity,
    _statistic,
    _span,
    _unit,
    _leftovers,
)
