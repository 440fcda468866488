"""Collects the report's blocks and writes them as one HTML file that needs no network."""

import base64
import io
import shutil
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
from matplotlib.figure import Figure

from dcfd.files.display import MOST_WARNINGS, grouped_warnings, show
from dcfd.files.write import atomic, columns_of, slug
from dcfd.report.style import GREY, plain

MOST_ROWS = 300
# No dates in the files: the same study gives the same bytes.
_UNDATED: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


class Page:
    def __init__(self, title: str, figures: Path, formats: Sequence[str], caveat: str = "") -> None:
        """`caveat` is printed on every figure, since figures travel without their report."""
        self.title, self._figures, self._formats, self._caveat = title, figures, formats, caveat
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
        names, rows, more = columns_of(rows), rows[:MOST_ROWS], len(rows) - MOST_ROWS
        numeric = [any(isinstance(row.get(name), int | float) for row in rows) for name in names]
        cells = [[show(row.get(name)) for name in names] for row in rows]
        if rows:
            self.add("table", columns=names, numeric=numeric, rows=cells, folded=folded)
        if more > 0:
            self.text(f"{more} more rows are in tables/.")

    def warnings(self, by_row: Mapping[str, Iterable[str]]) -> None:
        grouped = grouped_warnings(by_row)
        for names, text in grouped[:MOST_WARNINGS]:
            self.add("flag", style="warning", lead=f"Warning ({names}):", text=f"{text}.")
        if grouped[MOST_WARNINGS:]:
            self.text(f"{len(grouped) - MOST_WARNINGS} more warnings are in the tables' column 'warnings'.", "warning")

    def figure(self, figure: Figure, name: Sequence[str], caption: str) -> None:
        stem, png = ".".join(map(slug, name)), io.BytesIO()
        options: dict[str, Any] = {"dpi": 150}
        if self._caveat:
            text = textwrap.fill(plain(self._caveat), int(17 * figure.get_figwidth()))
            figure.text(0.02, 0, text, va="top", fontsize=7, color=GREY)
            options = {"dpi": 200, "bbox_inches": "tight"}
        figure.savefig(png, format="png", pil_kwargs={"compress_level": 3}, **options)
        for form in self._formats:
            path = self._figures / f"{stem}.{form}"
            if form == "png":
                path.write_bytes(png.getvalue())
            else:
                figure.savefig(path, metadata=_UNDATED[form], **options)
        self.add(
            "figure", data=base64.b64encode(png.getvalue()).decode(), caption=caption, wide=figure.get_figwidth() > 7
        )

    def write(self, path: Path) -> None:
        templates = jinja2.Environment(loader=jinja2.PackageLoader("dcfd.report"), autoescape=True, trim_blocks=True)
        with atomic(path) as temporary:
            html = templates.get_template("report.html").render(title=self.title, blocks=self._blocks)
            temporary.write_text(html, encoding="utf-8")


def columns(rows: Sequence[Mapping[str, Any]], **headings: str) -> list[dict[str, Any]]:
    """Some columns of a result table, under headings for people. A column with no value is left out."""
    filled = [name for name in headings if any(row.get(name) not in (None, "") for row in rows)]
    return [{headings[name] or name.replace("_", " "): row.get(name) for name in filled} for row in rows]
