"""Collects the report's blocks and writes them as one HTML file that needs no network."""

import base64
import io
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
from matplotlib.figure import Figure

from dcfd.files.display import show
from dcfd.files.write import atomic, columns_of, slug

# No dates in the files: the same study gives the same bytes.
_UNDATED: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


class Page:
    def __init__(self, title: str, figures: Path, formats: Sequence[str]) -> None:
        self.title, self._figures, self._formats = title, figures, formats
        self._blocks: list[tuple[str, dict[str, Any]]] = []
        shutil.rmtree(figures, ignore_errors=True)
        figures.mkdir(parents=True, exist_ok=True)

    def add(self, kind: str, **content: Any) -> None:
        self._blocks.append((kind, content))

    def heading(self, text: str, level: int = 2) -> None:
        self.add("heading", text=text, level=level)

    def text(self, text: str, style: str = "") -> None:
        self.add("text", text=text, style=style)

    def table(self, rows: Sequence[Mapping[str, Any]], folded: str = "") -> None:
        """`folded` is the title of a long table, which opens on a click."""
        columns = columns_of(rows)
        numeric = [any(isinstance(row.get(name), int | float) for row in rows) for name in columns]
        cells = [[show(row.get(name)) for name in columns] for row in rows]
        if rows:
            self.add("table", columns=columns, numeric=numeric, rows=cells, folded=folded)

    def figure(self, figure: Figure, name: Sequence[str], caption: str) -> None:
        stem, png = ".".join(map(slug, name)), io.BytesIO()
        figure.savefig(png, format="png", dpi=150, pil_kwargs={"compress_level": 3})
        for form in self._formats:
            path = self._figures / f"{stem}.{form}"
            if form == "png":
                path.write_bytes(png.getvalue())
            else:
                figure.savefig(path, metadata=_UNDATED[form])
        self.add(
            "figure", data=base64.b64encode(png.getvalue()).decode(), caption=caption, wide=figure.get_figwidth() > 7
        )

    def write(self, path: Path) -> None:
        templates = jinja2.Environment(loader=jinja2.PackageLoader("dcfd.report"), autoescape=True, trim_blocks=True)
        with atomic(path) as temporary:
            html = templates.get_template("report.html").render(title=self.title, blocks=self._blocks)
            temporary.write_text(html, encoding="utf-8")
