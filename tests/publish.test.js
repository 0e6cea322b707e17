// scripts/publish, against a repository on disk and with a stand-in for the build.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const BUILD = '#!/bin/sh\nmkdir -p dist\necho "$BUILT pinned at $EVOSCOPE_RELEASE_PATH" > dist/index.html\n';

test("every tag gets a folder for good, and only the highest release gets the root", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "evoscope-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const shell = (command) => execFileSync("bash", ["-ec", command], { cwd: folder, encoding: "utf8", stdio: "pipe" }).trim();
  for (const file of ["scripts/publish", "scripts/toolchain.sh", "Cargo.toml"]) cpSync(new URL(`../${file}`, import.meta.url), join(folder, file));
  writeFileSync(join(folder, "scripts/build"), BUILD, { mode: 0o755 });
  shell("git init --bare origin.git; git init; git remote add origin $PWD/origin.git");
  shell("git config user.name Test; git config user.email test@example.org; git commit --allow-empty -m Start");
  const publish = (tag) => shell(`BUILT=${tag} scripts/publish ${tag}`);
  const published = (path) => shell(`git -C origin.git show gh-pages:${path}`);

  for (const [tag, root] of [["v0.9.0", "v0.9.0"], ["v0.10.0", "v0.10.0"], ["v0.9.1", "v0.10.0"], ["v1.0.0-rc.1", "v0.10.0"]]) {
    publish(tag);
    assert.deepEqual([published("index.html"), published(`${tag}/index.html`)], [`${root} pinned at ${root}/`, `${tag} pinned at`]);
  }
  assert.throws(() => publish("v0.9.0"), /already published/);
  assert.throws(() => publish("various"), /usage/);
});
