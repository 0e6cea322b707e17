// Times our wasm build in Chromium. Each line of input is a link to run, and gets a line of JSON.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ROOT, launch, serve } from "../tests/browser/harness.js";

const PACKAGE_FILES = [...readdirSync(join(ROOT, "bindings/js")).filter((name) => name.endsWith(".js")), "built/module.js", "built/wasm.js"];

const site = await serve();
site.pages.set("/package/index.html", "<!doctype html><title>Benchmark</title>");
for (const name of PACKAGE_FILES) site.pages.set(`/package/${name}`, readFileSync(join(ROOT, "bindings/js", name)));
const browser = await launch("chromium");
const solver = await browser.newPage();
await solver.goto(`${site.origin}/package/`);
const devTools = await solver.createCDPSession();
await devTools.send("Performance.enable");

/** @returns {Promise<number>} The CPU seconds of the thread that runs the solver. */
async function threadTime() {
  const { metrics } = await devTools.send("Performance.getMetrics");
  return metrics.find((metric) => metric.name === "ThreadTime").value;
}

/**
 * The solvers alone, through the JavaScript module.
 * @param {string} link
 */
async function solve(link) {
  const before = await threadTime();
  const runs = await solver.evaluate(async (link) => {
    const { run } = await import("./index.js");
    return (await run(link, { history: false })).runs.map(({ metrics, digest, evaluations }) => ({ metrics, digest, evaluations }));
  }, link);
  return { runs, cpu: (await threadTime()) - before, browser: await browser.version() };
}

try {
  for await (const link of createInterface({ input: process.stdin })) console.log(JSON.stringify(await solve(link)));
} finally {
  await browser.close();
  site.close();
}
