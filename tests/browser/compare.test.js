import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { LINK, button, countJobs, drop, finishedRuns, untilFinished } from "./comparisons.js";
import { commandLine, digestsOf, downloadBy, inBrowsers, resultOf, stateOf, textOf, untilState, violations } from "./harness.js";

const STUDY = "view=study&study=nsga2-baseline&runs=2&autoplay=0";
const MARKUP = "<img src=x onerror=alert(1)>";
const ROWS = `Problem;Algorithm;Run;Value\r\n${[1, 2, 3, 4].map((run) => `ZDT1;${MARKUP};${run};0,00${run}\r\n`).join("")}`;

inBrowsers("comparisons", (lab) => {
  test("one worker and a pool give the command line's result", async () => {
    for (const workers of [1, 3]) {
      const link = `${LINK}&seed=${10 * workers}`;
      assert.deepEqual(await resultOf(await lab.open(`${link}&workers=${workers}&autoplay=1`)), commandLine("run", link));
    }
  });

  test("a problem's data files reach every worker", async () => {
    const link = "problem=cec2005-f10,n:2&problem=cec2005-f11,n:2&algo=random&budget=50&runs=3";
    assert.deepEqual(digestsOf(await resultOf(await lab.open(`${link}&workers=2&autoplay=1`))), digestsOf(commandLine("run", link)));
  });
});

inBrowsers(
  "comparisons in detail",
  (lab) => {
    test("many runs wait for Run, pause, cancel, and resume after a reload without a repeat", async () => {
      const link = "problem=zdt1,n:4&algo=nsga2,pop:12&budget=200&runs=10";
      const page = await lab.blank();
      await countJobs(page);
      await page.goto(`${lab.site.url}#${link}&workers=2`);
      await untilState(page, "paused");
      assert.equal(await page.evaluate(() => window.jobs), 0);
      await page.evaluate(() => window.allow(2));
      await page.click(button("Run"));
      await page.waitForFunction(() => window.jobs === 4);
      await (await page.waitForSelector(button("Pause"))).click();
      await page.evaluate(() => window.allow(6));
      await page.waitForSelector(button("Clear"), { visible: true });
      assert.deepEqual([await stateOf(page), await finishedRuns(page), await page.evaluate(() => window.jobs)], ["paused", 4, 4]);
      await page.click(button("Resume"));
      await untilFinished(page, 6);
      await page.click(button("Cancel"));
      await (await page.waitForSelector(button("Resume"))).click();
      await untilState(page, "running");
      await page.evaluate(() => window.evoscopeStore.settle());
      await page.reload();
      assert.deepEqual(await resultOf(page), commandLine("run", link));
      assert.equal(await page.evaluate(() => window.jobs), 4);
    });

    test("without storage it still runs, and says that a reload starts again", async () => {
      const page = await lab.blank();
      await page.evaluateOnNewDocument(() => Object.defineProperty(window, "indexedDB", { get: () => { throw new Error("refused"); } }));
      await page.goto(`${lab.site.url}#${LINK}&autoplay=1`);
      assert.equal((await resultOf(page)).runs.length, 16);
      await page.waitForSelector("::-p-text(a reload starts again)", { visible: true });
    });

    test("a cell opens its runs, and Back returns to the table", async () => {
      const page = await lab.open(`${LINK}&autoplay=1&summary=mean&control=random`);
      const all = digestsOf(await resultOf(page));
      assert.match(await textOf(page, ".table-card"), /mean \(standard deviation\) of 4 runs.*Against Random/s);
      await page.click(".table-card td a");
      await page.waitForSelector("html[data-view=live]");
      const [opened] = digestsOf(await resultOf(page));
      assert.ok(all.slice(0, 4).includes(opened));
      const other = opened === all[0] ? 2 : 1;
      await page.select("#run-menu", String(other));
      await page.waitForFunction((seed) => location.hash.includes(`seed=${seed}&`), { polling: 25 }, other);
      assert.deepEqual(digestsOf(await resultOf(page)), [all[other - 1]]);
      await page.evaluate(() => history.go(-2));
      await page.waitForSelector("html[data-view=compare]");
      assert.deepEqual(digestsOf(await resultOf(page)), all);
    });

    test("dropped rows join the table as text, and every export carries the link", async () => {
      const page = await lab.open(`${LINK}&autoplay=1`);
      await untilState(page, "done");
      await drop(page, "broken.csv", "problem,algorithm,run,value\nzdt1,a,1,0.5\nzdt1,a,1,0.6\n");
      await page.waitForSelector("#notice ::-p-text(line 3)", { visible: true });
      await drop(page, "theirs.csv", ROWS);
      await drop(page, "front.txt", "0 1\n0.25 0.5\n1 0\n");
      await page.waitForSelector(".legend ::-p-text(front.txt)");
      assert.ok((await textOf(page, ".table-card thead")).includes(MARKUP) && !(await page.$("main img")));
      assert.match(await textOf(page, ".table-card [data-best]"), /^0\.002500/);
      for (const name of ["LaTeX", "Markdown", "CSV", "Runs (CSV)", "IOHanalyzer", "SVG", "PNG"]) {
        const { text } = await downloadBy(page, button(name));
        assert.match(text, /Evoscope \d\S* http\S*#v=1\S*problem=zdt1/, name);
        assert.ok(!["LaTeX", "SVG"].includes(name) || !text.includes("<img"), name);
      }
    });

    test("a saved figure shows the window that the reader has zoomed to", async () => {
      const page = await lab.open(`${LINK}&autoplay=1`);
      await untilState(page, "done");
      const savedTicks = async () => (await downloadBy(page, ".figures [aria-label^='Save as SVG']")).text.match(/^[\d.]+$/gm).join();
      const whole = await savedTicks();
      await page.focus(".figures .plot");
      for (let step = 0; step < 4; step++) await page.keyboard.press("+");
      await page.evaluate(() => new Promise(requestAnimationFrame));
      assert.notEqual(await savedTicks(), whole);
    });

    test("a figure has a summary in words, and its numbers as a table and a file", async () => {
      const page = await lab.open(`${LINK}&autoplay=1`);
      const { runs } = await resultOf(page);
      const ends = runs.slice(0, 4).map((run) => run.history.at(-1).igd).sort((a, b) => a - b);
      const median = (ends[1] + ends[2]) / 2;
      const summary = await (await page.waitForSelector(".figures .plot[aria-label]")).evaluate((plot) => plot.ariaLabel);
      assert.ok(summary.includes(`NSGA-II pop:12 ends at ${median.toPrecision(4)}`), summary);
      await page.click(".figures summary");
      await page.waitForSelector(`.figures table ::-p-text(${median.toPrecision(4)})`);
      assert.deepEqual(await violations(page), []);
      await page.$eval("main", (main) => main.scrollTo(0, 0));
      const { text } = await downloadBy(page, ".figures [aria-label^='Save as CSV']");
      assert.ok(Math.abs(text.match(/^NSGA-II pop:12,200,([^,]+)/m)[1] - median) < 1e-12, text);
    });

    test("a saved result opens again through the file button, with no run", async (context) => {
      const folder = mkdtempSync(join(tmpdir(), "evoscope-"));
      context.after(() => rmSync(folder, { recursive: true }));
      const saved = commandLine("run", `${LINK}&seed=77`);
      writeFileSync(join(folder, "saved.json"), `\ufeff${JSON.stringify(saved)}`, "utf16le");
      const page = await lab.blank();
      await countJobs(page);
      await page.goto(`${lab.site.url}#view=study`);
      await page.waitForSelector(".studies li");
      const [chooser] = await Promise.all([page.waitForFileChooser(), page.click("#study-view .import")]);
      await chooser.accept([join(folder, "saved.json")]);
      assert.deepEqual(await resultOf(page), saved);
      assert.equal(await page.evaluate(() => window.jobs), 0);
    });

    test("a study is labelled quick, and shows measured beside published", async () => {
      const page = await lab.open(STUDY);
      await untilState(page, "paused");
      await page.click(button("Run"));
      await page.waitForFunction(() => document.querySelector("#study-view progress").value > 0, { polling: 10 });
      await page.waitForSelector(".table-card ::-p-text(published)");
      assert.match(await textOf(page, ".report"), /This is the quick form/);
      await untilState(page, "done");
      await page.click("#go-study");
      await page.waitForSelector(".studies li a[href*=nsga2-baseline]");
    });

    test("a claim opens on its verdict and our record, which the runs in the browser then check", async () => {
      const page = await lab.open("view=study");
      await page.waitForSelector(".paper canvas");
      assert.equal(await page.$$eval(".paper figure", (figures) => figures.length), 5);
      assert.ok(await page.$('.paper a[href="https://doi.org/10.1109/TCYB.2015.2459137"]'));
      await page.click(".claims a[href$=rwbs-convergence]");
      await page.waitForSelector(".table-card ::-p-text(Recorded: Table 1)");
      const [{ claim, verdict, because }] = commandLine("list").studies.find(({ id }) => id === "rwbs-convergence").claims;
      assert.ok((await textOf(page, ".studies > .claims")).startsWith(verdict + claim + because));
      assert.match(await textOf(page, ".report"), /Recorded from 1200 runs .* "evoscope study rwbs-convergence"/);
      await untilState(page, "done");
      assert.match(await textOf(page, "#study-view .headline"), /^360 runs checked .* same bits/);
    });

    for (const [name, fragment, state] of [
      ["a comparison", `${LINK}&autoplay=1&target=0.5`, "done"],
      ["the studies", "view=study", "paused"],
      ["a study before its runs", STUDY, "paused"],
      ["a finished study", "view=study&study=nsa-trajectories&runs=2&autoplay=1", "done"],
    ]) {
      test(`axe finds nothing in ${name}, light or dark, and a phone needs no sideways scrolling`, async () => {
        const page = await lab.open(fragment, { width: 360, height: 740 });
        await untilState(page, state);
        for (const value of ["light", "dark"]) {
          await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
          await page.waitForSelector(`html[data-theme=${value}]`);
          assert.deepEqual(await violations(page), []);
        }
        assert.equal(await page.$eval("main", (main) => main.scrollWidth - main.clientWidth), 0);
      });
    }
  },
  ["chromium"],
);
