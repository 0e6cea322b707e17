// A comparison's targets in a browser: against pymoo, with one worker and two, and with ten times the runs.
// Run scripts/build first, then on an idle machine: node benches/compare.js [RUNS]
// PYTHON names a Python that has pymoo.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT, serve } from "../tests/browser/harness.js";
import { measure } from "./timed_comparison.js";

const RUNS = Number(process.argv[2] ?? 30);
/** The measurements take turns, and each gives its median. */
const ROUNDS = 5;
const PROBLEMS = ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"];
const LINK = `${PROBLEMS.map((id) => `problem=${id}`).join("&")}&algo=nsga2&algo=moead&budget=25000`;

const site = await serve();
const row = (/** @type {string} */ name, /** @type {string} */ value) => console.log(`| ${name} | ${value} |`);

const SETTINGS = [RUNS, 10 * RUNS].flatMap((runs) => [[runs, 2], [runs, 1]]);
const measured = SETTINGS.map(() => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, [runs, workers]] of SETTINGS.entries()) measured[index].push(await measure(`${site.url}#${LINK}&runs=${runs}&workers=${workers}`));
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
