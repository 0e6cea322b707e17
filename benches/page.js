// The page's own targets: download size, time to the first generation, frame rate, memory and the cost of watching.
// Run scripts/build first, then: node benches/page.js

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DIST, MANIFEST, launch, serve, untilState } from "../tests/browser/harness.js";

const site = await serve();
const browser = await launch("chromium");
const median = (/** @type {number[]} */ values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const row = (/** @type {string} */ name, /** @type {string} */ value) => console.log(`| ${name} | ${value} |`);

/**
 * Opens a link with nothing cached, and notes when each state is first reached.
 * @template T
 * @param {string} fragment
 * @param {(page: import("puppeteer-core").Page) => Promise<T>} measure
 * @param {"no-preference" | "reduce"} motion
 */
async function visit(fragment, measure, motion = "no-preference") {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.setViewport({ width: 1440, height: 900 });
  await page.emulateMediaFeatures([{ name: "prefers-reduced-motion", value: motion }]);
  await page.evaluateOnNewDocument(() => {
    const note = () => performance.mark(document.documentElement.dataset.state ?? "");
    new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ["data-state"] });
  });
  await page.goto(`${site.url}#${fragment}`);
  await untilState(page, "running");
  return measure(page).finally(() => context.close());
}

/** @param {import("puppeteer-core").Page} page @param {string} state */
const reachedAt = (page, state) => page.evaluate((name) => performance.getEntriesByName(name)[0].startTime, state);

console.log("| measure | value |\n|---|---|");
const firstFiles = ["index.html", ...["worker.js", "worker.wasm"].map((name) => MANIFEST.programs[name].address)];
row("what the first generation needs, gzipped", `${Math.round(firstFiles.reduce((sum, name) => sum + gzipSync(readFileSync(join(DIST, name)), { level: 9 }).length, 0) / 1000)} KB`);

const starts = [];
for (let visits = 0; visits < 5; visits++) starts.push(await visit("", (page) => reachedAt(page, "running")));
row("first generation drawn, median of 5 first visits", `${Math.round(median(starts))} ms`);

for (const [name, link] of [
  ["the opening race", ""],
  ["rows of bits", "problem=leadingones&algo=ga&algo=one-plus-one"],
  ["two tours", "problem=tsp&algo=sa&algo=ga"],
  ["two boards", "problem=queens&algo=sa&algo=ga"],
  ["a tree and its fit", "problem=symbolic-regression&algo=gp"],
]) {
  const frames = await visit(link, (page) =>
    page.evaluate(async () => {
      const times = [await new Promise(requestAnimationFrame)];
      while (document.documentElement.dataset.state === "running") times.push(await new Promise(requestAnimationFrame));
      return (1000 * (times.length - 1)) / (times[times.length - 1] - times[0]);
    }),
  );
  row(`frames a second over ${name}`, frames.toFixed(1));
}

/** Of all the programs in a page or a worker. @param {import("puppeteer-core").CDPSession} session */
async function wasmMegabytes(session) {
  const { result: prototype } = await session.send("Runtime.evaluate", { expression: "WebAssembly.Memory.prototype" });
  const { objects } = await session.send("Runtime.queryObjects", { prototypeObjectId: prototype.objectId ?? "" });
  const functionDeclaration = "function () { return this.reduce((sum, memory) => sum + memory.buffer.byteLength, 0); }";
  const { result } = await session.send("Runtime.callFunctionOn", { objectId: objects.objectId, functionDeclaration });
  return (result.value / 1e6).toFixed(1);
}

const LONG_RUN = "problem=zdt1&algo=nsga2&budget=10000000";
await visit(`${LONG_RUN}&speed=max`, async (page) => {
  const memory = async () => (await Promise.all([await page.createCDPSession(), ...page.workers().map((worker) => worker.client)].map(wasmMegabytes))).join(" + ");
  await page.waitForFunction("document.getElementById('timeline').value >= 100", { polling: 50 });
  const early = await memory();
  await untilState(page, "done");
  row("wasm memory of page + worker, after 1 and 10 million evaluations", `${early} MB, ${await memory()} MB`);
});

/** @param {string} link @param {boolean} watched With reduced motion the page takes no frame until the end. */
function runMs(link, watched) {
  const msUntilDone = async (/** @type {import("puppeteer-core").Page} */ page) => {
    const started = performance.now();
    await untilState(page, "done");
    return performance.now() - started;
  };
  return visit(`${link}&speed=max`, msUntilDone, watched ? "no-preference" : "reduce");
}

// A run scores its curves a fixed number of times, so in one five times as long they hardly count.
const SHORT_BUDGET = 3_000_000;
for (const problem of ["zdt1", "dtlz2"]) {
  const link = (/** @type {number} */ budget) => `problem=${problem}&algo=nsga2&budget=${budget}`;
  const pairs = [];
  for (let pair = 0; pair < 5; pair++) pairs.push([await runMs(link(SHORT_BUDGET), true), (await runMs(`${link(5 * SHORT_BUDGET)}&charts=objective`, false)) / 5]);
  const added = median(pairs.map(([watched, bare]) => watched / bare - 1));
  row(`time added by watching ${problem} for ${(median(pairs.map(([watched]) => watched)) / 1000).toFixed(1)} s, median of 5 pairs`, `${Math.round(100 * added)}%`);
}

await browser.close();
site.close();
