"""Makes dist/ from Trunk's output: the site, and the same playground as one HTML file."""

import base64
import hashlib
import json
import os
import re
import shutil
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TRUNK = ROOT / "target/site/trunk"
SCRIPTS = ROOT / "www/scripts"
DIST = ROOT / "dist"


def joined(paths: list[Path]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def lean(source: str) -> str:
    """Without indentation and whole-line comments, which every visitor would wait for."""
    comments = r"^ *(//.*|/\*(?:(?!\*/)[\s\S])*\*/)\n"
    return re.sub(r"^\s+", "", re.sub(comments, "", source, flags=re.MULTILINE), flags=re.MULTILINE)


def worker_script(program: str) -> str:
    """A classic worker cannot import, so the npm package's driver is joined to it as plain text."""
    parts = [SCRIPTS / "worker-start.js", ROOT / "bindings/js/driver.js", SCRIPTS / "worker-own-code.js"]
    return lean(joined([TRUNK / f"{program}.js", *parts])).replace("export function drive", "function drive")


def small_data() -> dict[str, bytes]:
    """The CEC 2005 data for 2 and 10 dimensions, with its licence, which the single file carries."""
    folder = ROOT / "data/cec2005"
    paths = [*sorted(folder.glob("d[01]*.bin")), folder / "LICENSE.txt"]
    return {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}


def main() -> None:
    # Files whose names start with a digit are parts of the page's one script, in that order.
    script = lean(joined([TRUNK / "page.js", *sorted(SCRIPTS.glob("[0-9]*.js"))]))
    styles = lean(joined(sorted((ROOT / "www/styles").glob("*.css"))))
    files = {
        "page.wasm": (TRUNK / "page_bg.wasm").read_bytes(),
        "worker.wasm": (TRUNK / "worker_bg.wasm").read_bytes(),
        "worker.js": worker_script("worker").encode(),
        "batch.wasm": (TRUNK / "batch_bg.wasm").read_bytes(),
        "batch.js": worker_script("batch").encode(),
    }
    page = lean(re.sub(r" *<link data-trunk.*\n", "", joined([ROOT / "www/index.html"])))
    page = page.replace("<!-- styles -->", f"<style>\n{styles}</style>")
    # Addresses end in this hash, so that no cache can mix two builds.
    build = hashlib.sha256(b"".join([page.encode(), script.encode(), *files.values()])).hexdigest()[:12]
    release = os.environ.get("EVOSCOPE_RELEASE_PATH", "")
    page = page.replace("<html ", f'<html data-build="{build}" data-release="{release}" ', 1)

    def with_script(before: str) -> bytes:
        return page.replace("<!-- scripts -->", f"{before}<script>\n{script}</script>").encode()

    packed = {name: base64.b64encode(data).decode() for name, data in (files | small_data()).items()}
    first_files = ["./", "index.html", *(f"{name}?{build}" for name in files)]
    offline = f"const BUILD = {json.dumps(build)};\nconst FIRST_FILES = {json.dumps(first_files)};\n"
    files |= {
        "index.html": with_script(""),
        "evoscope.html": with_script(
            f'<script type="application/json" id="packed-files">{json.dumps(packed)}</script>'
        ),
        "offline.js": (offline + joined([SCRIPTS / "offline.js"])).encode(),
        "evo-scope.js": (SCRIPTS / "evo-scope.js").read_bytes(),
    }
    shutil.rmtree(DIST, ignore_errors=True)
    shutil.copytree(ROOT / "data", DIST / "data")
    for name, data in files.items():
        (DIST / name).write_bytes(data)


if __name__ == "__main__":
    main()
