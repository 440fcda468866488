"""The command line, against the start-up of what it stands on."""

import contextlib
import sys
from pathlib import Path

from benchmarks.measure import ROOT, default_study, python, report, run, table, write_pairs
from benchmarks.turns import Command, in_turns
from dcfd.results.folder import Folder


def start_up():
    """An oscillator under 50 pairs (tests/studies/n2cloud.yaml), on two cores, with the kernels compiled."""
    command = ("-m", "dcfd", "run", ROOT / "tests/studies/n2cloud.yaml", "--cores", 2)
    python("-m", "dcfd", "records", "fema-p695/pulse", "--im", "RotD50(1)")
    report("from nothing, s", python(*command)[0], most=30)
    report("with nothing to do, s", min(python(*command)[0] for _ in range(3)), most=3)
    report("snakemake --version, s", min(python("-m", "snakemake", "--version")[0] for _ in range(3)))
    report("dcfd --help, s", min(python("-m", "dcfd", "--help")[0] for _ in range(3)), most=0.3)


def default():
    """The default study on two cores."""
    seconds, memory = run(default_study(), "--cores", 2)
    report("from nothing, s", seconds, most=120)
    report("the largest process, MB", memory, most=500)


def _default_on(cores):
    folder = Path(f"on-{cores}").resolve()
    folder.mkdir()
    arguments = [sys.executable, "-m", "dcfd", "run", ROOT / "config/config.yaml", "--cores", str(cores)]
    return Command(arguments, folder, seconds_a_turn=2 / cores)  # so that both advance alike


def _time_histories(command):
    """From the plan to the end of the last job: the seconds, and the cores kept busy. And the table of checks."""
    study = default_study()
    with contextlib.chdir(command.folder):
        folder = Folder.of(study["name"])
        end = max(mark.stat().st_mtime for mark in folder.done("").iterdir())
        start = folder.receipt("plan_runs").stat().st_mtime
        return command.seconds(start, end), command.busy_cores(start, end), table(study, "checks")


def cores():
    """The default study on one core and on two, in turns of a second or two."""
    one, two = _default_on(1), _default_on(2)
    in_turns(one, two)
    (on_one, busy_one, checks), (on_two, busy_two, again) = _time_histories(one), _time_histories(two)
    report("two cores, s", two.seconds())
    report("one core over two: the time histories", on_one / on_two, least=1.7)
    report("cores kept busy by the run on one", busy_one)
    report("cores kept busy by the run on two", busy_two)
    report("processor time for the same work, two cores over one", busy_two * on_two / (busy_one * on_one))
    report("one core over two: the whole command, with its serial stages", one.seconds() / two.seconds())
    report("rows that differ between the two runs", sum(a != b for a, b in zip(checks, again, strict=True)), most=0)


def reading():
    """PEER pairs of 7,200 samples on average, read and given RotD50 at 30 periods."""
    options = [f"--im=RotD50({0.05 * 1.17**i:.3f})" for i in range(30)]
    seconds = {}
    for count in (200, 2000):
        write_pairs(count)
        seconds[count], memory = python("-m", "dcfd", "records", "records", "--csv", *options)
        report(f"{count} pairs, s", seconds[count])
    report("ten times the pairs, times the time", seconds[2000] / seconds[200], most=12)
    report("memory, MB", memory, most=1000)


def manifest():
    """A manifest of 100,000 records, which share 50 pairs of files."""
    write_pairs(50)
    rows = (f"r{i},records/RSN{i % 50 + 1}_000.AT2,records/RSN{i % 50 + 1}_090.AT2,6.5\n" for i in range(100_000))
    Path("manifest.csv").write_text("record,file,file2,magnitude\n" + "".join(rows))
    seconds, memory = python("-m", "dcfd", "records", "manifest.csv", "--csv")
    report("100,000 rows, s", seconds, most=30)
    report("memory, MB", memory, most=1000)


BENCHMARKS = (start_up, default, cores, reading, manifest)
