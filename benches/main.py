"""Runs the parts that scripts/bench names, and prints their Markdown."""

import importlib
import os
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"


def hardware(load: float) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    name = model[1] if model else os.uname().machine
    return f"Measured on {name} with {os.cpu_count()} logical cores, at a load average of {load:.0f}."


def write(part: str, text: str) -> None:
    start, end = f"<!-- {part} -->\n", f"<!-- /{part} -->"
    page = next(page for page in DOCS.glob("*.md") if start in page.read_text())
    before, rest = page.read_text().split(start)
    page.write_text(f"{before}{start}{text}\n{end}{rest.split(end)[1]}")


def report(part: str) -> str:
    table: str = importlib.import_module(part).report()
    return table


def main() -> None:
    for part in (word for word in sys.argv[1:] if word != "--write"):
        # A process of its own: the peers' libraries would count in the peak memory of later children.
        with ProcessPoolExecutor(1) as process:
            table = process.submit(report, part).result()
        text = f"{table}\n\n{hardware(os.getloadavg()[0])}"
        print(f"## {part}\n\n{text}\n", flush=True)
        if "--write" in sys.argv:
            write(part, text)


if __name__ == "__main__":
    main()
