"""What a guide foresaw, as the assessment takes it."""

from dataclasses import dataclass, field

from dcfd.arrays import Array


@dataclass(frozen=True)
class Forecast:
    """What is foreseen for every case of the suite, run or not. The values are ln IMs, by limit state."""

    labels: list[str]
    sources: list[str]
    """Each one's record."""
    oscillator: dict[str, Array]
    """The oscillators' capacities, for the limit states that they have."""
    guesses: dict[str, Array] = field(default_factory=dict)
    corrections: dict[str, Array] = field(default_factory=dict)
    """As (case, correction)."""
    at_rest: dict[str, float] = field(default_factory=dict)
    """The DCRs under gravity alone, where they are large."""
