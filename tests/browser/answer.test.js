import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, downloadBy, inBrowsers, textOf, untilState, violations } from "./harness.js";
import { PHONE, isInSight, untilLink, untilText, valueOf } from "./page-helpers.js";

const FRONT = readFileSync(join(ROOT, "src/problem/formula/tests/models/integer-front.txt"), "utf8");
const LINE = "var slope, start in [-9, 9]\nfit mass = slope * time + start";

const linkOf = (formula, rest) => `problem=formula&${rest}&speed=max&formula=${encodeURIComponent(formula)}`;
const rowsOf = (page, selector) => page.$$eval(`${selector} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

/** Pastes text into the editor, or drops it there as a file of these bytes. */
const bring = (page, contents) =>
  page.$eval(
    "#formula",
    (field, given) => {
      const transfer = new DataTransfer();
      if (typeof given === "string") transfer.setData("text/plain", given);
      else transfer.items.add(new File([new Uint8Array(given)], "data.csv"));
      const options = { bubbles: true, cancelable: true, clipboardData: transfer, dataTransfer: transfer };
      field.dispatchEvent(typeof given === "string" ? new ClipboardEvent("paste", options) : new DragEvent("drop", options));
    },
    contents,
  );

inBrowsers(
  "the answer",
  (lab) => {
    test("fits a pasted table, and then a dropped file in its place", async () => {
      const page = await lab.open(linkOf(LINE, "algo=cmaes&budget=1500"));
      await untilState(page, "error");
      await bring(page, "time (s)\tmass\r\n0\t1\r\n1\t3\r\n2\t4\r\n3\t8\r\n");
      await untilLink(page, "table");
      await untilState(page, "done");
      // By hand: the line is 2.2 t + 0.7, with s² = 0.9, and the variances are 0.9 / 5 and 0.9 * 14 / 20.
      await untilText(page, "#answer", "sse = 1.8 ");
      const rows = (await rowsOf(page, "#answer")).map(([name, value, error]) => [name, Number(value).toFixed(5), error]);
      assert.deepEqual(rows.slice(1), [["slope", "2.20000", "0.4243"], ["start", "0.70000", "0.7937"]]);
      assert.deepEqual(await page.$$eval("#answer .chart-head h3", (all) => all.map((title) => title.textContent)), ["Fit of mass", "Residuals of mass"]);
      assert.ok(await isInSight(page, "#answer h2"));
      assert.deepEqual(await violations(page), []);
      assert.match((await downloadBy(page, "#save-answer")).text, /^slope,2\.(2|19999)\d*,0\.42426/m);

      await bring(page, [...Buffer.from("time;mass [µg]\n0;0,5\n1;2\n2;3,5\n", "latin1")]);
      await untilText(page, "#answer", "Over 3 rows");
      assert.equal(await valueOf(page, "#formula"), `${LINE}\n\ntable\ntime;mass [µg]\n0;0,5\n1;2\n2;3,5\nend\n`);
      await bring(page, [0, 1, 2]);
      await untilText(page, "#notice", "data.csv was not added as a table: this is not plain text");
    });

    test("lists a front's solutions once, and narrows them by keyboard", async () => {
      const page = await lab.open(linkOf(FRONT, "algo=nsga2,pop:600&budget=4200"));
      await untilState(page, "done");
      await untilText(page, "#answer", "The front has 66 distinct solutions");
      await page.click("#data summary");
      await page.waitForSelector("#solutions tbody tr");
      assert.equal((await rowsOf(page, "#solutions")).length, 66);
      await page.focus("[aria-label='Highest cost']");
      for (const key of ["Home", "PageUp"]) await page.keyboard.press(key);
      // A tenth of the way to 60, only (0, 0), (1, 0) and (0, 1) are left.
      await untilText(page, "#answer", "keep 3 of the front's 66");
      assert.equal((await rowsOf(page, "#solutions")).length, 3);
      await page.click("#solutions tbody input");
      await untilText(page, "#answer", "The picked solution has cost = 0,");
      assert.deepEqual(await violations(page), []);

      // A solution stays picked when the ranges no longer hold it.
      await page.focus("[aria-label='Lowest cost']");
      await page.keyboard.press("End");
      await page.waitForFunction(() => !document.querySelector("#solutions :checked"));
      assert.match((await downloadBy(page, "#save-picked")).text, /^NSGA-II,0,/m);
    });

    test("names choices and slacks on a phone", async () => {
      const formula = "var metal in {steel, alu}; var n in 1..9; let price = [3, 2]; minimize cost = price[metal] * n; subject to enough: 2 * n >= 7";
      const page = await lab.open(linkOf(formula, "algo=random&budget=300"), PHONE);
      await untilState(page, "done");
      assert.match(await textOf(page, "#answer p"), /cost = 8 .* meets the constraint/);
      const rows = (await rowsOf(page, "#answer")).map((row) => row.join(" ").trim());
      assert.deepEqual(rows, ["cost 8 minimised", "metal alu", "n 4", "enough: 2 * n >= 7 1 0 holds"]);
      assert.ok(await page.$eval("main", (main) => main.scrollWidth <= main.clientWidth));
    });
  },
  ["chromium"],
);
