// A comparison's targets in a browser: against pymoo, with one worker and two, and with ten times the runs.
// Run scripts/build first, then on an idle machine: node benches/compare.js [RUNS]
// PYTHON names a Python that has pymoo.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, launch, serve, untilState } from "../tests/browser/harness.js";

const RUNS = Number(process.argv[2] ?? 30);
/** The measurements take turns, and each gives its median. */
const ROUNDS = 5;
const PROBLEMS = ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"];
const LINK = `${PROBLEMS.map((id) => `problem=${id}`).join("&")}&algo=nsga2&algo=moead&budget=25000`;

const site = await serve();
const row = (/** @type {string} */ name, /** @type {string} */ value) => console.log(`| ${name} | ${value} |`);

/** The peak resident memory of the browser's renderers in MB, on Linux. @param {import("puppeteer-core").Browser} browser */
async function peakMemory(browser) {
  const { processInfo } = await (await browser.target().createCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = (/** @type {number} */ id) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]) / 1000;
  return process.platform === "linux" ? Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peak(id))) : NaN;
}

/** From the click on Run until the last table is drawn, in a fresh browser. @param {number} runs @param {number} workers */
async function measure(runs, workers) {
  const browser = await launch("chromium");
  const page = await browser.newPage();
  page.setDefaultTimeout(3_600_000);
  await page.setViewport({ width: 1440, height: 900 });
  await page.goto(`${site.url}#${LINK}&runs=${runs}&workers=${workers}&autoplay=0`);
  await untilState(page, "paused");
  const seconds = await page.evaluate(() => {
    const [start, root] = [performance.now(), document.documentElement];
    document.querySelector("[name=run]")?.dispatchEvent(new Event("click"));
    return new Promise((done) => new MutationObserver(() => root.dataset.state === "done" && done((performance.now() - start) / 1000)).observe(root, { attributes: true }));
  });
  const megabytes = await peakMemory(browser);
  const resultSize = await page.evaluate("evoscope.result().then((result) => JSON.stringify(result).length / 1e6)");
  await browser.close();
  return { seconds: Number(seconds), megabytes, resultSize: Number(resultSize) };
}

const SETTINGS = [RUNS, 10 * RUNS].flatMap((runs) => [[runs, 2], [runs, 1]]);
const measured = SETTINGS.map(() => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, [runs, workers]] of SETTINGS.entries()) measured[index].push(await measure(runs, workers));
}
site.close();
const medians = measured.map((all) => all.sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1]);
const sizes = [medians.slice(0, 2), medians.slice(2)];
console.log(`| measure | ${10 * RUNS} runs | ${100 * RUNS} runs |\n|---|---|---|`);
const both = (name, cell) => row(name, sizes.map(([two, one]) => cell(two, one)).join(" | "));
both("two workers", (two) => `${two.seconds.toFixed(1)} s`);
both("one worker", (_, one) => `${one.seconds.toFixed(1)} s`);
both("two are faster by", (two, one) => `${(one.seconds / two.seconds).toFixed(2)}×`);
both("peak memory of the tab", (two) => `${two.megabytes.toFixed(0)} MB`);
both("the result as JSON", (two) => `${two.resultSize.toFixed(0)} MB`);
const peer = execFileSync(process.env.PYTHON ?? "python3", [join(ROOT, "benches/compare_pymoo.py"), ...PROBLEMS], { encoding: "utf8" });
console.log(`\npymoo takes ${Number(peer).toFixed(1)} s for 10 runs: each algorithm once on each problem.`);
