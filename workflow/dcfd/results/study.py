"""The copy of the study that a run's jobs read, so that editing the file meanwhile cannot mix two versions."""

from typing import Any

from dcfd.files.document import Document
from dcfd.results.folder import Folder
from dcfd.results.handoff import Handoff
from dcfd.study.messages import validated
from dcfd.study.model import Study

STUDY = Handoff("study", dict[str, Any])


def save_study(folder: Folder, study: Study) -> None:
    """Keep the keys that the user gave, with absolute paths."""
    STUDY.save(folder, study.model_dump(mode="json", exclude_unset=True))


def load_study(folder: Folder) -> Study:
    """The study as it was when the run started."""
    return validated(Study, Document(STUDY.path(folder), STUDY.load(folder), {}))
