# Tests a tag such as v0.1.0, and publishes it to the gh-pages branch. docs/embedding.md has the one setting
# that the repository needs.
name: Pages

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: write

concurrency: pages

env:
  # scripts/toolchain.sh, Cargo.lock and package-lock.json pin the other tools.
  RUSTUP_TOOLCHAIN: 1.95.0
  CARGO_INCREMENTAL: 0

jobs:
  publish:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@11bd71901bbe5b1630ceea73d27597364c9af683 # v4.2.2
      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt --target wasm32-unknown-unknown
      - name: Test
        run: scripts/test
        env:
          # Ubuntu lets only the packaged Chrome use its sandbox.
          CHROMIUM: /usr/bin/google-chrome
      - name: Publish
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          scripts/publish "$GITHUB_REF_NAME"
