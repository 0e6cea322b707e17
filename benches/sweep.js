// A sweep of 10,000 cells against 10,000 runs of one cell, in a browser. The sweep may take twice as long, no task
// may block the page for 200 ms, and the time left should be what is left.
// Run scripts/build first, then on an idle machine: node benches/sweep.js [SIDE] [ROUNDS]

import { launch, serve, untilState } from "../tests/browser/harness.js";

const [SIDE, ROUNDS] = [Number(process.argv[2] ?? 100), Number(process.argv[3] ?? 5)];
const values = Array.from({ length: SIDE }, (_, step) => (step + 1) / SIDE).join("/");
const SETTINGS = {
  "one cell": `budget=8&algo=de,pop:4&runs=${SIDE * SIDE}`,
  sweep: `budget=8&algo=de,pop:4,f:${values},cr:${values}`,
  "sweep of longer runs": `budget=4000&algo=de,pop:20,f:${values},cr:${values}`,
};

/** Runs in the page. Notes its long tasks, and each time left that it shows. */
function watch() {
  const seen = { longestTask: 0, /** @type {[when: number, seconds: number][]} */ promises: [] };
  new PerformanceObserver((tasks) => (seen.longestTask = Math.max(seen.longestTask, ...tasks.getEntries().map((task) => task.duration)))).observe({ type: "longtask" });
  setInterval(() => {
    const [, count, unit] = /about (\d+) (s|min) left/.exec(document.querySelector(".gauge")?.textContent ?? "") ?? [];
    if (count) seen.promises.push([performance.now(), Number(count) * (unit === "s" ? 1 : 60)]);
  }, 250);
  Object.assign(window, { seen });
}

/** From opening the link until the last table is drawn, in a fresh browser. @param {string} link */
async function measure(link) {
  const [site, browser] = [await serve(), await launch("chromium")];
  const page = await browser.newPage();
  page.setDefaultTimeout(3_600_000);
  await page.setViewport({ width: 1440, height: 900 });
  await page.goto(`${site.url}#problem=sphere,n:2&algo=de&runs=2&autoplay=0`);
  await untilState(page, "paused");
  await page.evaluate(watch);
  const start = await page.evaluate(`evoscope.load("problem=sphere,n:2&${link}&autoplay=1"), performance.now()`);
  await untilState(page, "done");
  const end = await page.evaluate("new Promise((painted) => requestAnimationFrame(() => setTimeout(() => painted(performance.now()))))");
  const { longestTask, promises } = await page.evaluate("new Promise((told) => setTimeout(() => told(seen), 500))");
  await browser.close();
  site.close();
  const [when, promised] = promises[promises.length >> 1] ?? [];
  const halfway = when ? `${promised} s, and ${((end - when) / 1000).toFixed(1)} s were` : "none shown";
  return { seconds: (end - start) / 1000, longestTask, halfway };
}

const measured = Object.values(SETTINGS).map(() => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, link] of Object.values(SETTINGS).entries()) measured[index].push(await measure(link));
}
console.log(`| ${SIDE * SIDE} runs | median time | longest task | time left at halfway |\n|---|---|---|---|`);
const medians = Object.keys(SETTINGS).map((name, index) => {
  const { seconds, halfway } = measured[index].sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1];
  const longest = Math.max(...measured[index].map((round) => round.longestTask));
  console.log(`| ${name} | ${seconds.toFixed(2)} s | ${longest ? `${longest.toFixed(0)} ms` : "under 50 ms"} | ${halfway} |`);
  return seconds;
});
console.log(`\nThe sweep takes ${(medians[1] / medians[0]).toFixed(2)} times as long as one cell.`);
