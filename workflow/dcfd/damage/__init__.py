"""From the demands of a run to its damage: DCR_LS and collapse."""
