"""Tables and figures, which display in a notebook and save as files."""

from __future__ import annotations

import base64
import html
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]


def write(path: PathLike, texts: dict[str, str]) -> None:
    """Writes the text that belongs to the path's ending."""
    path = Path(path)
    if path.suffix.lower() not in texts:
        raise ValueError(f"path must end in {' or '.join(texts)}, not {path.name!r}")
    path.write_text(texts[path.suffix.lower()], encoding="utf-8", newline="")


@dataclass(frozen=True, repr=False)
class Table:
    """The statistics of a result with their significance tests, in each format."""

    text: str
    markdown: str
    csv: str
    latex: str

    def save(self, path: PathLike) -> None:
        """The ending chooses the format: .tex, .csv, .md or .txt."""
        write(path, {".tex": self.latex, ".csv": self.csv, ".md": self.markdown, ".txt": self.text})

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.markdown


@dataclass(frozen=True)
class Figure:
    """One chart."""

    title: str
    svg: str = field(repr=False)
    _file_name: str = field(repr=False)

    def save(self, path: PathLike) -> None:
        """Writes an .svg file."""
        write(path, {".svg": self.svg})

    def _repr_svg_(self) -> str:
        return self.svg


class Figures(list[Figure]):
    """A list that a notebook displays as its figures."""

    def save(self, folder: PathLike) -> None:
        """Writes an .svg file for each figure, named by its number and title. The folder is made if need be."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        for figure in self:
            figure.save(Path(folder, figure._file_name))

    def _repr_html_(self) -> str:
        return "".join(
            f'<img alt="{html.escape(figure.title)}" style="max-width: 100%" '
            f'src="data:image/svg+xml;base64,{base64.b64encode(figure.svg.encode()).decode()}">'
            for figure in self
        )
