import os
from pathlib import Path

import pytest

# Two workers share two cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_modifyitems(config, items):
    if not os.environ.get("DCFD_SAMPLES"):
        config.hook.pytest_deselected(items=[item for item in items if "samples" in item.keywords])
        items[:] = [item for item in items if "samples" not in item.keywords]


@pytest.fixture
def samples():
    return Path(os.environ["DCFD_SAMPLES"])


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty working directory, with a space in its name."""
    folder = tmp_path / "my project"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def cli(capsys):
    """Calls the command in this process, and returns (status, stdout, stderr)."""
    from dcfd.cli import main

    def call(*arguments):
        with pytest.raises(SystemExit) as end:
            main([str(argument) for argument in arguments])
        return end.value.code, *capsys.readouterr()

    return call
