// A comparison's runs and files outlast edits, reloads, slips of the hand and a full store.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { LINK, button, countJobs, drop, finishedRuns, folderWith, jobsOf, openCounted, reload, tableOf, untilColumns, untilFinished, visit } from "./comparisons.js";
import { ROOT, commandLine, digestsOf, downloadBy, inBrowsers, resultOf, stateOf, textOf, untilState, violations } from "./harness.js";

const OWN = ["NSGA-II pop:12", "Random search"];
const rows = (name, first) => `problem,algorithm,run,hv\n${["zdt1", "zdt2"].flatMap((problem) => [1, 2, 3, 4].map((run) => `${problem},${name},${run},${first + run / 100}\n`)).join("")}`;
const CRASHING = `problem=sphere,n:2&algo=custom&algo=de,pop:4&budget=8&runs=2&code=${encodeURIComponent("function* search(task) { throw new Error('oops'); }")}`;

/** Counts the runs that this page has made and stored. Workers in the sandbox are not seen by `countJobs`. */
const countStored = (page) =>
  page.evaluate(() => {
    const { put } = window.evoscopeStore;
    window.stored = 0;
    window.evoscopeStore.put = (...run) => (window.stored++, put(...run));
  });

inBrowsers("kept runs", (lab) => {
  test("adding an algorithm computes only its runs, also after a reload and under other names", async () => {
    const page = await openCounted(lab, `${LINK}&autoplay=1`);
    await page.select("#algorithms .adder", "spea2");
    await untilFinished(page, 24);
    assert.equal(await jobsOf(page), 24);
    await reload(page);
    const other = "problem=zdt2,n:4&algo=random,label:Dice&algo=spea2&budget=200&seed=3&runs=3";
    await visit(page, `${other}&autoplay=1`);
    assert.deepEqual(await resultOf(page), commandLine("run", other));
    assert.equal(await jobsOf(page), 2);
  });

  test("runs that a release stored under their keys open with no run", async () => {
    const stored = JSON.parse(readFileSync(join(ROOT, "tests/release/browser-store-2.json"), "utf8"));
    lab.site.pages.set("/earlier/index.html", "<!doctype html><title>Earlier</title>");
    const earlier = await lab.open(`${lab.site.origin}/earlier/`);
    await earlier.evaluate(async (stores) => {
      const request = indexedDB.open("evoscope-work", 1);
      request.onupgradeneeded = () => {
        for (const [name, rows] of Object.entries(stores)) {
          const store = request.result.createObjectStore(name);
          for (const [key, value] of rows) store.put(value, key);
        }
      };
      await new Promise((opened) => (request.onsuccess = opened));
      request.result.close();
    }, stored);
    const link = "problem=zdt1,n:2&algo=nsga2,pop:4&algo=random,pop:2&budget=8&runs=2";
    const page = await openCounted(lab, `${link}&autoplay=1`);
    assert.deepEqual([digestsOf(await resultOf(page)), await jobsOf(page)], [digestsOf(commandLine("run", link)), 0]);
  });

  test("what version 0.1 stored opens with no run, and is left as it was for that version", async () => {
    const stored = JSON.parse(readFileSync(join(ROOT, "tests/release/browser-store-1.json"), "utf8"));
    lab.site.pages.set("/v0.1/index.html", "<!doctype html><title>0.1</title>");
    const old = await lab.browser.newPage();
    await old.goto(`${lab.site.origin}/v0.1/`);
    // That version keeps its database open, and never gives way to an upgrade.
    await old.evaluate(async ({ uses, findings }) => {
      const request = indexedDB.open("evoscope", 1);
      request.onupgradeneeded = () => {
        const [runs, names] = [request.result.createObjectStore("findings"), request.result.createObjectStore("uses", { keyPath: "name" })];
        for (const [key, bundle] of findings) runs.put(bundle, key);
        for (const use of uses) names.put(use);
      };
      window.database = await new Promise((opened) => (request.onsuccess = () => opened(request.result)));
    }, stored);
    const link = "problem=zdt1,n:3&algo=nsga2,pop:4&algo=random&budget=12&runs=4";
    const page = await openCounted(lab, link);
    const records = stored.findings.filter(([[name]]) => name.includes("zdt1,n:3")).flatMap(([, bundle]) => bundle.map(([, json]) => JSON.parse(json).record));
    assert.deepEqual((await resultOf(page)).runs, records);
    await visit(page, "view=study&study=nsga2-baseline&runs=2");
    assert.deepEqual([await finishedRuns(page), await jobsOf(page)], [32, 0]);
    await visit(page, `${link}&algo=spea2,pop:4&autoplay=1`);
    assert.equal(await jobsOf(page), 4);
    await page.click(button("Clear"));
    await untilState(page, "paused");
    await visit(page, link, "paused");
    assert.equal(await finishedRuns(page), 0);
    const bundles = () => new Promise((read) => (window.database.transaction("findings").objectStore("findings").getAll().onsuccess = ({ target }) => read(target.result)));
    assert.deepEqual(await old.evaluate(bundles), stored.findings.map(([, bundle]) => bundle));
    await old.close();
  });
});

inBrowsers(
  "kept work",
  (lab) => {
    test("imports and choices outlast a reload and another view, and a saved result reopens as that table", async (context) => {
      let page = await openCounted(lab, `${LINK}&autoplay=1`);
      await drop(page, "theirs.csv", rows("Theirs", 0.5));
      await untilColumns(page, [...OWN, "Theirs"]);
      for (const [name, value] of [["metric", "hv"], ["summary", "mean"], ["control", "Theirs"]]) await page.select(`[aria-label="How to compare"] [name=${name}]`, value);
      await untilState(page, "done");
      const table = await tableOf(page);
      assert.match(table[1][3], /^0\.5250/);
      await reload(page);
      assert.deepEqual(await tableOf(page), table);
      await page.click("#go-study");
      await page.waitForSelector(".studies li");
      await page.goBack();
      await page.waitForSelector("html[data-view=compare][data-state=done]");
      await untilColumns(page, [...OWN, "Theirs"]);
      const { text } = await downloadBy(page, button("Result (JSON)"));
      const { cells, control } = commandLine("compare", join(folderWith(context, { "saved.json": text }), "saved.json"));
      assert.deepEqual([control, cells.length, cells[2].metric, cells[2].mean.toFixed(4)], ["Theirs", 6, "hv", "0.5250"]);

      await (await page.createCDPSession()).send("Storage.clearDataForOrigin", { origin: lab.site.origin, storageTypes: "indexeddb" });
      page = await openCounted(lab, "problem=sphere&algo=de&runs=5", "paused");
      await drop(page, "saved.json", text);
      await untilColumns(page, [...OWN, "Theirs"]);
      await reload(page);
      assert.deepEqual([await tableOf(page), await finishedRuns(page), await jobsOf(page)], [table, 16, 0]);
    });

    test("a second file of the same name stands beside the first, and a removal can be undone", async () => {
      const page = await openCounted(lab, `${LINK}&autoplay=1&metric=hv`);
      await drop(page, "results.csv", rows("First", 0.5));
      await untilColumns(page, [...OWN, "First"]);
      await drop(page, "results.csv", rows("Second", 0.3));
      await untilColumns(page, [...OWN, "First", "Second"]);
      assert.match(await textOf(page, "#notice"), /this one is results\.csv \(2\)/);
      await page.click("[aria-label='Remove results.csv']", { count: 2 });
      await untilColumns(page, [...OWN, "Second"]);
      await page.click("#undo");
      await untilColumns(page, [...OWN, "Second", "First"]);
    });

    test("a double click on Cancel loses nothing, and a paused comparison stays paused after a reload", async () => {
      const page = await lab.blank();
      await countJobs(page, 5);
      await page.goto(`${lab.site.url}#${LINK}&autoplay=1`);
      await untilFinished(page, 5);
      await page.click(button("Cancel"), { count: 2, delay: 100 });
      await untilState(page, "paused");
      await reload(page, "paused");
      assert.deepEqual([await finishedRuns(page), await jobsOf(page)], [5, 0]);
      await page.click(button("Resume"), { count: 2 });
      await untilFinished(page, 10);
      assert.equal(await stateOf(page), "running");
    });

    for (const storage of ["with", "without"]) {
      test(`Clear can be undone, ${storage} storage`, async () => {
        const page = await lab.blank();
        await countJobs(page);
        if (storage === "without") await page.evaluateOnNewDocument(() => Object.defineProperty(window, "indexedDB", { get: () => { throw new Error("refused"); } }));
        await page.goto(`${lab.site.url}#${LINK}&autoplay=1&metric=hv`);
        await untilState(page, "done");
        await drop(page, "theirs.csv", rows("Theirs", 0.5));
        await untilColumns(page, [...OWN, "Theirs"]);
        const table = await tableOf(page);
        await page.click(button("Clear"));
        await untilState(page, "paused");
        assert.deepEqual([await finishedRuns(page), await textOf(page, "#undo-text")], [0, "Cleared 16 runs and 1 file."]);
        await page.click("#undo");
        await untilState(page, "done");
        assert.deepEqual([await tableOf(page), await jobsOf(page)], [table, 16]);
      });
    }

    test("many small comparisons evict nothing", async () => {
      const page = await openCounted(lab, `${LINK}&autoplay=1`);
      for (let nudge = 1; nudge <= 13; nudge++) await visit(page, `problem=sphere,n:2&noise=0.${nudge}1&algo=random&budget=5&runs=2&workers=1&autoplay=1`);
      await reload(page);
      await visit(page, LINK);
      assert.equal(await jobsOf(page), 0);
    });

    test("a full store evicts the runs that are cheapest for their size, not the oldest, and says so", async () => {
      const page = await lab.blank();
      await countJobs(page);
      // Half of the quota is used: room for two of the bulky comparisons, of about 1.2 MB each.
      await page.evaluateOnNewDocument(() => (navigator.storage.estimate = async () => ({ quota: 6e6 })));
      const dear = "problem=rastrigin,n:2&algo=de&budget=20000&runs=2";
      const bulky = (seed) => `problem=sphere,n:10000&algo=random&budget=1&runs=6&seed=${seed}&autoplay=1`;
      await page.goto(`${lab.site.url}#${dear}&autoplay=1`);
      await untilState(page, "done");
      for (const seed of [10, 20, 30]) await visit(page, bulky(seed));
      await page.waitForSelector("#notice ::-p-text(To make room, this browser forgot)", { visible: true });
      await reload(page);
      await visit(page, dear);
      assert.equal(await jobsOf(page), 0);
      await visit(page, bulky(40).replace("runs=6", "runs=20"));
      await page.waitForSelector("::-p-text(no room for all of this comparison)", { visible: true });
    });

    test("a run in which one's own code crashed is made again, and its rivals' runs outlast a change of the code", async () => {
      const page = await lab.open(`${CRASHING}&autoplay=1`);
      await (await page.waitForSelector("#allow-code", { visible: true })).click();
      await untilState(page, "done");
      await page.evaluate(() => window.evoscopeStore.settle());
      for (const link of [CRASHING, CRASHING.replace("oops", "other")]) {
        await page.goto("about:blank");
        await page.goto(`${lab.site.url}#${link}&autoplay=0`);
        await (await page.waitForSelector("#allow-code", { visible: true })).click();
        await page.waitForSelector(button("Resume"));
        assert.equal(await finishedRuns(page), 2);
      }
    });

    test("results too large for memory are refused before they start, with a way to keep less", async () => {
      const page = await lab.blank();
      await countJobs(page, 0);
      await page.goto(`${lab.site.url}#problem=dtlz2,m:10,n:10000&algo=random&runs=1000&budget=100&autoplay=1`);
      await untilState(page, "paused");
      assert.match(await textOf(page, ".memory"), /about 8 GB of memory/);
      assert.deepEqual([await jobsOf(page), await violations(page)], [0, []]);
      await page.click(button("Keep no variables"));
      await page.waitForFunction(() => window.jobs > 0 && location.hash.includes("keep=objectives"));
    });

    test("keeping less gives the same scores, and never passes for a whole run", async () => {
      const page = await openCounted(lab, `${LINK}&autoplay=1&keep=objectives`);
      const [lean, whole] = [await resultOf(page), commandLine("run", LINK)];
      assert.deepEqual([digestsOf(lean), lean.runs[0].metrics, lean.runs[0].solutions[0].x], [digestsOf(whole), whole.runs[0].metrics, []]);
      await page.click(button("Keep everything"));
      assert.deepEqual(await resultOf(page), whole);
    });

    test("quick runs of a sweep go to the workers in lots, and each is made once", async () => {
      const values = Array.from({ length: 15 }, (_, step) => (step + 1) / 20).join("/");
      const link = `problem=sphere,n:2&budget=8&algo=de,pop:4,f:${values},cr:${values}`;
      const page = await openCounted(lab, link, "paused");
      await countStored(page);
      await page.click(button("Run"));
      assert.deepEqual(digestsOf(await resultOf(page)), digestsOf(commandLine("run", link)));
      assert.equal(await page.evaluate(() => window.stored), 225);
      assert.match(await textOf(page, ".blocks > .table-card .note"), /The first 200 of 225 rows/);
    });
  },
  ["chromium"],
);
