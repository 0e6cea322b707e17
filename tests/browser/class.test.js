import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { commandLine, fill, inBrowsers, resultOf, textOf, untilState, violations } from "./harness.js";
import { openUntil, press, untilLink, untilText } from "./page-helpers.js";

const TASK = "problem=sphere,n:2&budget=40";
/** It evaluates one point, whose error on the sphere is twice the square of `at`. */
const HONEST = `const parameters = { at: 3 };
function* search({ evaluate }) {
  console.log("<b>at</b>", { at: parameters.at });
  yield evaluate([parameters.at, parameters.at]);
}`;
const HANGS = 'function* search() { console.log("stuck"); for (;;); }';
const THROWS = 'function* search() {\n  throw new Error("oops");\n}';
/** It tells its own engine that the point (2, 2) has the value 0. */
const CHEATS = `function* search({ evaluate }) {
  WeakMap.prototype.get = () => Float64Array.of(2, 2, 0, 0);
  yield evaluate([4, 4]);
}`;

const linkOf = (code) => `https://example.org/#${TASK}&algo=custom&code=${encodeURIComponent(code)}`;
const rowsOf = (page) => page.$$eval("#class-table tbody tr", (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const sandboxes = (page) => page.$$eval("iframe[sandbox]", (frames) => frames.length);

async function paste(page, text) {
  await page.$eval("#pasted", (field, value) => (field.value = value), text);
  await page.click("#add-pasted");
}

inBrowsers(
  "the class race",
  (lab) => {
    const open = () => openUntil(lab, `view=class&${TASK}&algo=random&runs=2`, "paused");

    test("of three submissions one hangs and one throws, and the third is scored after a click", async () => {
      const page = await open();
      await paste(page, `Ben: ${linkOf(HANGS)}\nCleo\t${linkOf(THROWS)}\nAda\n${linkOf(HONEST)}`);
      await untilText(page, "#run-class", "3 submissions");
      await page.reload();
      await untilText(page, "#run-class", "3 submissions");
      await fill(page, "#roll [name=at]", "1/2");
      await page.select("#class-seconds", "2");
      assert.equal(await sandboxes(page), 0);
      await page.click("#run-class");
      await untilState(page, "done");

      const rows = Object.fromEntries((await rowsOf(page)).map(([name, ...cells]) => [name, cells]));
      assert.deepEqual([rows["Ada at:1"][1], rows["Ada at:2"][1]], ["2 (0)", "8 (0)"]);
      assert.match(rows.Ben[2], /longer than 2 seconds/);
      assert.match(rows.Cleo[2], /line 2.*oops/);
      const errors = commandLine("run", `${TASK}&algo=random&runs=2`).runs.map((run) => run.metrics.error);
      assert.ok(Math.abs(parseFloat(rows["random (built in)"][1]) / ((errors[0] + errors[1]) / 2) - 1) < 1e-3);
      await untilText(page, "#roll li:nth-child(1) .console", "stuck");
      await untilText(page, "#roll li:nth-child(3) .console", '[Ada at:2, run 2]\n<b>at</b> {"at":2}');
      assert.equal(await sandboxes(page), 0);
      assert.deepEqual(await violations(page), []);
    });

    test("results outlast a reload and another experiment, and a late submission runs alone", async () => {
      const page = await open();
      await paste(page, `Ada, L.: ${linkOf(`${HONEST}\r\n`)}\nCleo: ${linkOf(THROWS)}`);
      await fill(page, "#roll [name=at]", "1/2");
      await page.click("#run-class");
      await untilState(page, "done");
      const rows = await rowsOf(page);
      await page.reload();
      await untilState(page, "done");
      assert.deepEqual(await rowsOf(page), rows);
      assert.match(await textOf(page, "#roll li:nth-child(2) [data-fault]"), /^Out in run 1: .*oops/);

      await page.evaluate((link) => window.evoscope.load(link), `view=class&${TASK}&algo=random&runs=3`);
      await page.waitForSelector("#class-table[hidden]");
      await page.goBack();
      await untilState(page, "done");
      assert.deepEqual(await rowsOf(page), rows);

      await paste(page, `Dan: ${linkOf(HONEST)}`);
      await untilText(page, "#class-table", "Still to run");
      assert.equal(await textOf(page, "#class-status"), "Dan is next.");
      await page.click("#run-class");
      await untilState(page, "done");
      assert.equal((await rowsOf(page)).find(([name]) => name === "Dan")[2], "18 (0)");
      // Only code that ran since the reload has written to its console.
      assert.deepEqual(await page.$$eval("#roll .console", (all) => all.map((log) => log.hidden)), [true, true, false]);
    });

    test("files are read, and a submission that forges its values or its messages gains nothing", async (context) => {
      const folder = mkdtempSync(join(tmpdir(), "evoscope-"));
      context.after(() => rmSync(folder, { recursive: true }));
      const files = {
        "Dan.js": Buffer.from(`\ufeff${CHEATS}`, "utf16le"),
        "Eve.txt": linkOf("function* search() { postMessage(Uint8Array.of(3)); }"),
        "all.zip": "PK\x03\x04\0\0",
      };
      for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
      const page = await open();
      await (await page.$("#class-files input")).uploadFile(...Object.keys(files).map((name) => join(folder, name)));
      await untilText(page, "#notice-text", "all.zip was not added: it is not text");
      await press(page, "#run-class");
      await untilState(page, "done");
      const rows = Object.fromEntries((await rowsOf(page)).map(([name, ...cells]) => [name, cells]));
      assert.equal(rows.Dan[1], "8 (0)");
      assert.match(rows.Eve[2], /a message of its own/);
    });

    test("in Watch, one's own algorithm has sliders for its parameters, and a console", async () => {
      const page = await lab.open(`${linkOf(HONEST).split("#")[1]}&speed=max`);
      await press(page, "#allow-code");
      await untilText(page, "#code-log", '{"at":3}');
      await fill(page, "#algorithms .dial [name=at]", "0.5/1");
      await untilLink(page, "custom,at:0.5/1");
      assert.deepEqual((await resultOf(page)).runs.map((run) => run.metrics.error), [0.5, 2]);
      await page.evaluate((link) => window.evoscope.load(link), linkOf(HONEST).replace("=custom", "=custom,ta:1"));
      await untilText(page, "#alert-text", 'unknown parameter "ta"');
    });
  },
  ["chromium"],
);
