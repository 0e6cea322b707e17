#!/usr/bin/env python3
"""Writes data/bbob/ from the best recorded running times that the package cocopp holds.

Usage: pip install cocopp && scripts/convert_bbob_times.py
"""

import tarfile
from importlib.metadata import distribution
from itertools import pairwise, product
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "data" / "bbob"
TARGETS = [10 ** (fifths / 5) for fifths in range(10, -41, -1)]
# The archive's targets have 16 digits, and some are rounded up.
ROUNDING = 1 + 1e-9
HEADER = """\
# The lowest expected running times of the BBOB workshops of 2009 to 2016, from refalgs/best09-16-bbob.tar.gz of
# cocopp {version}. Copyright the NumBBO/CoCO team; see LICENSE.txt. Written by scripts/convert_bbob_times.py.
# A line has a function, a number of variables, and for each target from 100 down to 1e-8 the evaluations that it adds.
"""


def times(text: str) -> list[int]:
    """The archive lists a running time with the hardest target that is reached in it."""
    rows = [line.split() for line in text.splitlines() if not line.startswith("%")]
    return [next(int(row[0]) for row in rows if float(row[1]) <= target * ROUNDING) for target in TARGETS]


def main() -> None:
    package = distribution("cocopp")
    lines = [HEADER.format(version=package.version)]
    with tarfile.open(str(package.locate_file("cocopp/refalgs/best09-16-bbob.tar.gz"))) as archive:
        for function, variables in product(range(1, 25), [2, 3, 5, 10, 20, 40]):
            member = archive.extractfile(f"best09-16-bbob/bbob-bestalg_f{function:02}_d{variables:02}.dat")
            assert member
            rises = [later - earlier for earlier, later in pairwise([0, *times(member.read().decode())])]
            assert min(rises) >= 0
            lines.append(f"f{function} n{variables} {' '.join(map(str, rises))}\n")
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / "best-times.txt").write_text("".join(lines))
    (FOLDER / "LICENSE.txt").write_text(package.read_text("licenses/LICENSE") or "")


if __name__ == "__main__":
    main()
