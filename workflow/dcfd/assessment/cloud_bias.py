"""A cloud is biased by its one line and one dispersion, and more records do not mend that. This says when it matters.

The margins come from `python -m benchmarks verdicts`.
"""

from dcfd.checks import Check

OF_A_CLOUD = 1.75
"""The factor by which a cloud's safety ratio may differ from its IDA's."""
OF_AN_IDA = 1.1
"""The same for an oscillator's quick IDA."""


def bias_warning(cloud: Check, own_ida: Check | None) -> str | None:
    """`own_ida` is the check of the same oscillator by IDA, where the cloud is an oscillator's."""
    if cloud.safety_ratio is None or cloud.verdict == "no verdict":
        return None
    lead, mend = "this verdict could turn on the cloud's bias", "use 'method: guided'"
    if own_ida and own_ida.safety_ratio is not None:
        if own_ida.verdict == cloud.verdict and not 1 / OF_AN_IDA < own_ida.safety_ratio < OF_AN_IDA:
            return None
        return (
            f"{lead}: the oscillator's own IDA gives a safety ratio of {own_ida.safety_ratio:.2f} ({own_ida.verdict}), "
            f"where its cloud gives {cloud.safety_ratio:.2f}, so {mend} or 'ida'"
        )
    rates = (cloud.mean_rate_integrated or cloud.target_rate * cloud.safety_ratio ** (cloud.k or 1)) / cloud.target_rate
    as_integrated = rates ** (1 / max(cloud.k or 1, 1))
    if any(1 / OF_A_CLOUD < ratio < OF_A_CLOUD for ratio in (cloud.safety_ratio, as_integrated)):
        return f"{lead}, which can move the safety ratio by a factor of {OF_A_CLOUD:g}, so {mend}"
    return None
