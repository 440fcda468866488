"""Mends of Snakemake 9, and the only code that reaches into it. The SLURM test guards those for clusters."""

import atexit
import gc
import inspect
import re
import sys
import threading
from collections.abc import Mapping
from typing import Any

from snakemake import common, jobs, resources, rules


def keep_groups_small() -> None:
    """Snakemake caches its groups and merges them in place, so after a checkpoint they outgrow group-components,
    and can ask for more cores than a node has. Emptying its cache makes it form them anew."""
    factory: Any = getattr(jobs, "GroupJobFactory", None)
    if cached := getattr(factory, "new", None):

        def new(self: Any, *arguments: Any) -> Any:
            getattr(self, "cache", {}).clear()
            return cached(self, *arguments)

        factory.new = new


def escape_python() -> None:
    """Snakemake puts the path of Python into a cluster job's shell line as it is, which fails in a folder such as
    L'Aquila. Backslashes, unlike quotes, survive being wrapped in the quotes of sbatch."""
    if sys.platform != "win32":
        sys.executable = re.sub(r"([ '()&;])", r"\\\1", sys.executable)


def spare_repeated_work() -> None:
    """With many jobs, a quarter of Snakemake's time goes to searching them all for garbage, as they are made and again
    as it ends, and to reading one method's signature for each of their resources."""
    gc.set_threshold(*gc.get_threshold()[:2], 1000)  # young garbage, which may hold open files, goes as often as before
    atexit.register(gc.freeze)
    evaluate = getattr(getattr(resources, "Resource", None), "evaluate", None)
    if evaluate and hasattr(common, "overwrite_function_params"):
        parameters = dict(inspect.signature(evaluate).parameters)
        del parameters["self"]
        common.overwrite_function_params(evaluate, parameters)


def leave_promptly() -> None:
    """After its last job, Snakemake would wait out the timers of its limit on the rate of jobs."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and str(getattr(thread.function, "__module__", "")).startswith(
            "snakemake"
        ):
            thread.cancel()


def priority(by_job: Mapping[str, int]) -> Any:
    """A rule's priority. The early releases of Snakemake 9 take only one for all of its jobs."""
    if hasattr(rules.Rule, "expand_priority"):
        return lambda wildcards: by_job.get(wildcards.job, 0)
    return 0
