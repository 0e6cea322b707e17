// Times five algorithms on DTLZ1-7 and WFG1-9 with five objectives, on the page with two workers.
// The aim is 10 minutes for 30 runs of each. Run scripts/build first, then: node benches/many_objectives.js [RUNS]

import { serve } from "../tests/browser/harness.js";
import { measure } from "./timed_comparison.js";

const RUNS = Number(process.argv[2] ?? 30);
const suite = (/** @type {string} */ name, /** @type {number} */ length) => Array.from({ length }, (_, index) => `problem=${name}${index + 1},m:5`);
const PROBLEMS = [...suite("dtlz", 7), ...suite("wfg", 9)];
const ALGORITHMS = ["nsga3", "rvea", "sms-emoa", "ibea", "age-moea2"].map((id) => `algo=${id}`);

const site = await serve();
const { seconds, megabytes } = await measure(`${site.url}#${[...PROBLEMS, ...ALGORITHMS].join("&")}&budget=25000&runs=${RUNS}&workers=2`);
site.close();
console.log(`${RUNS * PROBLEMS.length * ALGORITHMS.length} runs take ${seconds.toFixed(0)} s, and the tab peaks at ${megabytes.toFixed(0)} MB.`);
