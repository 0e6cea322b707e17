import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, downloadBy, fill, inBrowsers, textOf, untilState, violations } from "./harness.js";

const FORMULA = "var heat in [100, 200]\nvar tray in {steel, glass}\nmeasure taste\nmaximize taste";
const OVEN = `view=lab&formula=${encodeURIComponent(FORMULA)}`;
const STORED = readFileSync(join(ROOT, "tests/release/lab-1.txt"), "utf8").trim();

const taste = (heat, tray) => 9 - ((heat - 170) / 30) ** 2 - (tray === "steel" ? 1 : 0);
const cell = (row, column) => `#lab-rows input[data-cell="${row}-${column}"]`;
const cells = (page) => page.$$eval("#lab-rows tr", (rows) => rows.map((row) => [...row.querySelectorAll("input")].map((field) => field.value)));
const remarks = (page) => page.$$eval("#lab-rows .remark", (all) => all.map((remark) => remark.textContent));
const kept = (page) => page.$$eval("#lab-kept .link", (all) => all.map((button) => button.textContent));

async function press(page, selector) {
  await page.click(selector);
  await untilState(page, "done");
}

async function opened(lab, fragment, viewport) {
  const page = await lab.open(fragment, viewport);
  await untilState(page, "done");
  return page;
}

inBrowsers(
  "the Lab",
  (lab) => {
    test("five rounds with a reload between two find the best settings, and a new tab has them all", async () => {
      let page = await opened(lab, "view=lab");
      await fill(page, "#lab-formula", FORMULA);
      for (let round = 0; round < 5; round++) {
        await press(page, "#lab-suggest");
        const rows = await cells(page);
        assert.equal(rows.length, 3 * round + 3);
        await page.focus(cell(3 * round, 2));
        for (const [heat, tray] of rows.slice(-3)) await page.keyboard.type(`${taste(heat, tray).toFixed(4).replace(".", ",")}\n`);
        await untilState(page, "done");
        if (round !== 1) continue;
        const before = await cells(page);
        await page.reload();
        await untilState(page, "done");
        assert.deepEqual(await cells(page), before);
      }
      const [, heat] = /Best guess: heat = ([\d.]+), tray = glass/.exec(await textOf(page, "#lab-findings"));
      assert.ok(Math.abs(heat - 170) < 3, heat);
      assert.deepEqual(await page.$$eval("#lab-figures h3", (all) => all.map((title) => title.textContent)), ["Results", "taste by heat", "taste by tray"]);
      assert.deepEqual(await violations(page), []);
      const all = await cells(page);
      page = await opened(lab, "view=lab", { width: 360, height: 740 });
      assert.deepEqual([await cells(page), await kept(page)], [all, ["15 rows: maximize taste"]]);
      assert.ok(await page.$eval("main", (main) => main.scrollWidth <= main.clientWidth));
    });

    test("pasted rows are read, mended, deleted and brought back, and go out and in as CSV", async () => {
      const page = await opened(lab, OVEN);
      await page.click("#lab-paste summary");
      await page.$eval("#lab-pasted", (field) => (field.value = "Heat (°C);Tray;Taste\n120,5;steel;5,5\n120,5;steel;5,5\n150;glas;7\n160;glass;\n"));
      await press(page, "#lab-add-pasted");
      const [best, copy, typo, waiting] = await remarks(page);
      assert.deepEqual([best, copy, waiting], ["best so far", "the same as row 1, so it counts once", "to try"]);
      assert.match(typo, /nearest known one is "glass"/);
      await fill(page, cell(2, 1), "glass");
      await press(page, '[aria-label="Delete row 1"]');
      assert.deepEqual(await remarks(page), ["", "best so far", "to try"]);
      await press(page, "#undo");
      const { text } = await downloadBy(page, "#lab-save");
      assert.equal(text, "heat,tray,taste\n120.5,steel,5.5\n120.5,steel,5.5\n150,glass,7\n160,glass,\n");
      const file = join(mkdtempSync(join(tmpdir(), "evoscope-")), "back.csv");
      writeFileSync(file, text.replace("160,glass,", "160,glass,8"));
      await (await page.$("#lab-file")).uploadFile(file);
      await page.waitForSelector("#lab-rows tr:nth-child(4):last-child[data-best]");
      await fill(page, "#lab-formula", "var heat in [100 200]");
      await page.waitForSelector("#lab-formula[aria-invalid=true]");
      assert.equal((await cells(page)).length, 4);
    });

    test("a result is kept while its field still has the focus, and the typing goes on undisturbed", async () => {
      const page = await opened(lab, OVEN);
      await press(page, "#lab-suggest");
      await page.type(cell(0, 2), "7 ");
      await page.waitForSelector("#lab-rows tr:first-child[data-best]");
      assert.equal((await cells(page))[0][2], "7 ");
      await page.reload();
      await untilState(page, "done");
      assert.equal((await cells(page))[0][2], "7");
    });

    test("a table of format 1 opens from storage, and editing someone's link overwrites nothing", async () => {
      let page = await opened(lab, OVEN);
      await page.evaluate((fragment) => localStorage.setItem(`evoscope-lab ${fragment}`, "1"), STORED);
      await press(page, "#lab-suggest");
      page = await opened(lab, "view=lab");
      assert.deepEqual(await kept(page), ["3 rows: maximize taste", "5 rows: maximize taste"]);
      await press(page, "#lab-kept li:nth-child(2) .link");
      assert.deepEqual((await cells(page))[1], ["150.5", "glass", "7", "3.75", "1/2 burnt, 50% é"]);
    });
  },
  ["chromium"],
);
