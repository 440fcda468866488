"""A table as CSV, Markdown and LaTeX. Names stay text in all three."""

import re
from pathlib import Path

import pandas as pd

from dcfd.files.display import show
from dcfd.files.spreadsheet import write_csv
from dcfd.files.write import Rows, atomic, columns_of

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\N{EN DASH}": "--"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "\n": " "}
_LATEX |= {mark: "\\" + mark for mark in "&%$#_{}"}


def _cells(rows: Rows) -> list[list[str]]:
    columns = columns_of(rows)
    return [columns, *([show(row.get(name)) for name in columns] for row in rows)]


def markdown(caption: str, rows: Rows) -> str:
    def text(cell: str) -> str:
        return re.sub(r"([\\|*<`]|(?<!\w)_|\](?=\())", r"\\\1", " ".join(cell.split()))

    header, *body = ("| " + " | ".join(map(text, cells)) + " |" for cells in _cells(rows))
    return "\n".join([text(caption), "", header, "|" + "---|" * len(columns_of(rows)), *body, ""])


def latex(caption: str, rows: Rows) -> str:
    escape = str.maketrans(_LATEX)
    header, *body = (" & ".join(cell.translate(escape) for cell in cells) + r" \\" for cells in _cells(rows))
    opening = [r"\begin{table}", r"\centering\small", rf"\caption{{{caption.translate(escape)}}}"]
    opening.append(rf"\begin{{tabular}}{{l{'r' * (len(columns_of(rows)) - 1)}}}")
    return "\n".join([*opening, r"\hline", header, r"\hline", *body, r"\hline", r"\end{tabular}", r"\end{table}", ""])


def write_formats(folder: Path, name: str, caption: str, rows: Rows) -> list[Path]:
    """Write the three files, and return their paths."""
    with atomic(folder / f"{name}.csv") as temporary:
        write_csv(pd.DataFrame(rows, dtype=object), temporary)
    for suffix, text in (("md", markdown(caption, rows)), ("tex", latex(caption, rows))):
        with atomic(folder / f"{name}.{suffix}") as temporary:
            temporary.write_text(text, encoding="utf-8")
    return [folder / f"{name}.{suffix}" for suffix in ("csv", "md", "tex")]
