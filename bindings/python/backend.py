"""What pip builds the package with: maturin, after a step that adds the playground if the wasm tools are installed."""

import os
import subprocess
from pathlib import Path
from typing import Any

import maturin
from maturin import build_sdist, get_requires_for_build_sdist, get_requires_for_build_wheel

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def add_playground() -> None:
    script = Path("scripts/pack-playground")
    # A source archive has no scripts, and the scripts do not run on Windows.
    if script.exists() and os.name == "posix":
        # pip hides the installed Python packages with these settings, and the script may need some of them.
        settings = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "PYTHONNOUSERSITE")}
        subprocess.run(["bash", script], check=True, env=settings)


def build_wheel(*arguments: Any, **keywords: Any) -> str:
    add_playground()
    return str(maturin.build_wheel(*arguments, **keywords))


def build_editable(*arguments: Any, **keywords: Any) -> str:
    add_playground()
    return str(maturin.build_editable(*arguments, **keywords))
