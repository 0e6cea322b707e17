# shellcheck shell=bash
# Sourced by the other scripts. It uses the tools that are installed, and puts missing ones in a cache
# folder outside the checkout: prebuilt where they can be had, and compiled from source otherwise.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1
CACHE="${EVOSCOPE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/evoscope}"
BINARYEN_VERSION=121
ESBUILD_VERSION=0.28.0
MARKDOWN_PACKAGES=(markdown-it-py==3.0.0 mdit-py-plugins==0.4.2)
# The program must have the version of the crate.
BINDGEN_VERSION="$(sed -n 's/^wasm-bindgen = .*"=\([0-9.]*\)".*/\1/p' Cargo.toml)"

has() { command -v "$1" > /dev/null; }

say() { echo "$*" >&2; }

give_up() {
  say "error: $*"
  exit 1
}

# from_conda FOLDER PACKAGE...
from_conda() {
  local folder="$CACHE/$1" action=create
  shift
  has micromamba || return 1
  [ -d "$folder/conda-meta" ] && action=install
  say "Installing $* from conda-forge into $folder."
  micromamba "$action" --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@" >&2
}

# from_archive FOLDER ADDRESS. An interrupted download leaves no folder behind.
from_archive() {
  local folder="$CACHE/$1"
  has curl || return 1
  say "Looking for $2."
  rm -rf "$folder" "$folder.partial"
  mkdir -p "$folder.partial"
  curl --fail --silent --location --connect-timeout 10 --output "$folder.partial/archive" "$2" &&
    tar -xzf "$folder.partial/archive" -C "$folder.partial" --strip-components 1 &&
    rm "$folder.partial/archive" && mv "$folder.partial" "$folder"
}

# A debug build without --locked: it is quicker to compile, and the locked one fails.
from_cargo() {
  say "Found no prebuilt $1, so it is compiled from source. That takes a few minutes, once."
  CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 cargo install --quiet "$@" --root "$CACHE/cargo" --debug >&2
}

# Prints the one of its arguments that is for this machine: Linux on x86, Linux on Arm, macOS on x86, macOS on Arm.
for_this_machine() {
  case "$(uname -sm)" in
    "Linux x86_64") echo "$1" ;;
    "Linux aarch64") echo "$2" ;;
    "Darwin x86_64") echo "$3" ;;
    "Darwin arm64") echo "$4" ;;
    *) return 1 ;;
  esac
}

need_python() {
  PATH="$PATH:$CACHE/extras/bin"
  has python3 || from_conda extras python || give_up "install Python 3.9 or later"
}

need_esbuild() {
  PATH="$CACHE/esbuild/bin:$CACHE/esbuild/node_modules/.bin:$PATH"
  has esbuild && return
  if has npm; then
    say "Installing esbuild from npm into $CACHE/esbuild."
    npm install --silent --no-audit --no-fund --prefix "$CACHE/esbuild" "esbuild@$ESBUILD_VERSION" >&2 && return
  fi
  rm -rf "$CACHE/esbuild"
  from_conda esbuild "esbuild=$ESBUILD_VERSION" && return
  give_up "install esbuild (https://esbuild.github.io), Node.js or micromamba"
}

# The library that renders the manual.
need_markdown() {
  export PYTHONPATH="$CACHE/markdown${PYTHONPATH:+:$PYTHONPATH}"
  python3 -c 'import markdown_it, mdit_py_plugins' 2> /dev/null && return
  say "Installing markdown-it-py from PyPI into $CACHE/markdown."
  PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check --target "$CACHE/markdown" "${MARKDOWN_PACKAGES[@]}" >&2 ||
    give_up "install pip, or the Python packages ${MARKDOWN_PACKAGES[*]}"
}

need_wasm_opt() {
  PATH="$CACHE/binaryen/bin:$CACHE/cargo/bin:$CACHE/conda/bin:$PATH"
  has wasm-opt && return
  from_conda conda "binaryen=$BINARYEN_VERSION" && return
  local system version="version_$BINARYEN_VERSION"
  system="$(for_this_machine x86_64-linux aarch64-linux x86_64-macos arm64-macos)" &&
    from_archive binaryen "https://github.com/WebAssembly/binaryen/releases/download/$version/binaryen-$version-$system.tar.gz" &&
    return
  from_cargo wasm-opt
}

need_wasm_bindgen() {
  local name="wasm-bindgen-$BINDGEN_VERSION" system
  PATH="$CACHE/$name:$CACHE/cargo/bin:$PATH"
  [ "$(wasm-bindgen --version 2> /dev/null)" = "wasm-bindgen $BINDGEN_VERSION" ] && return
  hash -r
  system="$(for_this_machine x86_64-unknown-linux-musl aarch64-unknown-linux-gnu x86_64-apple-darwin aarch64-apple-darwin)" &&
    from_archive "$name" "https://github.com/wasm-bindgen/wasm-bindgen/releases/download/$BINDGEN_VERSION/$name-$system.tar.gz" &&
    return
  from_cargo wasm-bindgen-cli --version "$BINDGEN_VERSION" --bin wasm-bindgen
}

has_wasm_target() {
  has rustc && [ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown 2> /dev/null)" ]
}

# Changes PATH, perhaps to another Rust than the system's. Call it in a subshell to keep that one.
need_wasm_target() {
  PATH="$CACHE/conda/bin:$PATH"
  if ! has_wasm_target && ! { has rustup && rustup target add wasm32-unknown-unknown && has_wasm_target; }; then
    from_conda conda rust=1.96 rust-std-wasm32-unknown-unknown=1.96 ||
      give_up "Rust's wasm32 target is missing. Install rustup (https://rustup.rs) or micromamba."
    hash -r
  fi
  # Its own folder, since two versions of Rust would keep rebuilding each other's files.
  export CARGO_TARGET_DIR="$PWD/target/site"
}

need_wasm_tools() {
  need_wasm_target
  need_wasm_bindgen
}

# Whether scripts/build would have nothing to install.
has_site_tools() {
  local PATH="$CACHE/conda/bin:$CACHE/cargo/bin:$CACHE/binaryen/bin:$CACHE/wasm-bindgen-$BINDGEN_VERSION:$PATH"
  PATH="$CACHE/esbuild/bin:$CACHE/esbuild/node_modules/.bin:$PATH"
  has_wasm_target && has esbuild && { [ "${PROFILE:-}" = dev ] || has wasm-opt; } &&
    [ "$(wasm-bindgen --version 2> /dev/null)" = "wasm-bindgen $BINDGEN_VERSION" ]
}
