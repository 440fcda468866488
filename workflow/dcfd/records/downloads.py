"""Names records in the form that the agencies' search pages take."""

import re
from collections import defaultdict
from collections.abc import Iterable

PEER_MOST = 100  # records in one download


def what_to_download(records: Iterable[str]) -> list[str]:
    """A line for each of PEER's downloads, for each event of ESM, and for the rest."""
    numbers, stations, others = [], defaultdict[str, list[str]](list), []
    for record in dict.fromkeys(records):
        if peer := re.fullmatch(r"RSN(\d+)", record):
            numbers.append(int(peer[1]))
        elif esm := re.fullmatch(r"([\w-]+-[\w-]+)\.(\w+\.\w+)(?:\.\w+){0,2}", record):
            stations[esm[1]].append(esm[2])
        else:
            others.append(record)
    numbers.sort()
    lines = [
        f"PEER, RSN(s): {','.join(map(str, numbers[i : i + PEER_MOST]))}" for i in range(0, len(numbers), PEER_MOST)
    ]
    lines += [f"ESM, event id {event}, network.station: {', '.join(own)}" for event, own in sorted(stations.items())]
    return lines + ([f"by name: {', '.join(others)}"] if others else [])
