"""Mends of Snakemake 9 on clusters, and the only code that reaches into it. The SLURM test guards both."""

from typing import Any

from snakemake import jobs


def keep_groups_small() -> None:
    """Snakemake caches its groups and merges them in place, so after a checkpoint they outgrow group-components,
    and can ask for more cores than a node has. Emptying its cache makes it form them anew."""
    factory: Any = getattr(jobs, "GroupJobFactory", None)
    if cached := getattr(factory, "new", None):

        def new(self: Any, *arguments: Any) -> Any:
            getattr(self, "cache", {}).clear()
            return cached(self, *arguments)

        factory.new = new
