// Run by scripts/check-packages, in a folder where the packed module is installed.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";

import { catalog, optimizer, run, table } from "evoscope";

/** @import { Algorithm, Problem, Result, Task } from "evoscope" */

/** @type {Problem} */
const hill = {
  variables: [
    { name: "x", min: -3, max: 3 },
    { name: "n", min: 1, max: 4, integer: true },
    { name: "d", values: [0.5, 2] },
  ],
  objectives: [{ name: "height", maximize: true }],
  constraints: ["fence"],
  evaluate: ([x, n, d]) => [5 - x * x - n - d, 1 - x],
};

/** @param {Task} task */
function* climber({ lower, upper, evaluate, random, normal, dominates }) {
  let best = evaluate(lower.map((lo, index) => lo + random() * (upper[index] - lo)));
  for (;;) {
    for (let trial = 0; trial < 30; trial++) {
      const moved = evaluate(best.x.map((value) => value + 0.3 * normal()));
      if (dominates(moved, best)) best = moved;
    }
    yield best;
  }
}

/**
 * Without the fields that only a measured problem's result has.
 * @param {Result} result
 */
function asOfModel(result) {
  for (const { reference, solutions } of result.runs) {
    delete reference.variables;
    for (const solution of solutions) delete solution.constraints;
  }
  return result;
}

test("gives the command line's result, bit for bit", async () => {
  const formula = encodeURIComponent("var x[3] in [0.1, 2]; minimize sum(i = 1..3, x[i]^x[1] * tan(x[i])); maximize log(x[2])");
  for (const link of [
    "problem=zdt1&algo=nsga2&noise=0.1&budget=2000&runs=2",
    "problem=cec2005-f10,n:10&algo=random&budget=500",
    `problem=formula&algo=nsga2&budget=1000&formula=${formula}`,
  ]) {
    const native = execFileSync(String(process.env.EVOSCOPE_BINARY), ["run", link, "--json"], { encoding: "utf8" });
    assert.deepEqual(await run(link), JSON.parse(native));
  }
  assert.ok((await catalog()).algorithms.some(({ id }) => id === "nsga2"));
});

test("a function gives the same run as its formula", async () => {
  const formula = "var x in [-3, 3]; var n in 1..4; var d in {0.5, 2}; maximize 5 - x * x - n - d; subject to 1 - x <= 0";
  const link = "algo=random&budget=3000&noise=0.01";
  const [own, typed] = await Promise.all([run(link, { problem: hill }), run(`problem=formula&${link}`, { formula })]);
  assert.equal(own.runs[0].digest, typed.runs[0].digest);
  assert.ok(Number(own.runs[0].metrics.best) > 2.2);
});

test("a log scale, named choices and a permutation arrive as their own values", async () => {
  /** @type {number[][]} */
  const points = [];
  /** @type {Problem} */
  const problem = {
    variables: [
      { name: "rate", min: 1e-9, max: 1e-1, log: true },
      { name: "metal", choices: ["steel", "alu", "brass"] },
      { name: "order", permutation: 3 },
    ],
    evaluate: (x) => (points.push(x), x[0]),
  };
  await run("algo=random&budget=300", { problem });
  const rates = points.map(([rate]) => rate).sort((a, b) => a - b);
  assert.ok(rates[0] >= 1e-9 && rates[100] < 1e-4 && rates[rates.length - 1] <= 0.1);
  assert.deepEqual(new Set(points.map((x) => x[1])), new Set([0, 1, 2]));
  assert.deepEqual(new Set(points.map((x) => x.slice(2).join(""))), new Set(["123", "132", "213", "231", "312", "321"]));
});

test("an own algorithm is held to the budget, and repeats", async () => {
  const race = () => run("problem=sphere,n:3&algo=random&budget=1000&runs=2", { algorithms: { climber } });
  const { runs } = await race();
  assert.deepEqual(runs, (await race()).runs);
  assert.deepEqual([runs[2].algorithm, runs[2].evaluations, runs[2].stop], ["custom,label:climber", 1000, "budget"]);
  assert.notEqual(runs[2].digest, runs[3].digest);
  const cutShort = await run("budget=5", { problem: hill, algorithms: { climber } });
  assert.deepEqual([cutShort.runs[0].evaluations, cutShort.runs[0].solutions.length], [5, 1]);
});

test("an own algorithm is tested against ours", async () => {
  const result = await run("problem=sphere,n:5&algo=random&budget=2000&runs=9", { algorithms: { climber } });
  assert.match(await table(result, { format: "markdown", summary: "mean" }), /\| *climber.*rank-sum/s);
  await assert.rejects(table({ ...result, runs: Object(3) }), /takes a result of run/);
  await assert.rejects(table(result, { metric: "eror" }), /unknown metric "eror"/);
  await assert.rejects(table(result, { control: "climer" }), /unknown control "climer"/);
});

test("an algorithm cannot forge its score", async () => {
  /** @type {Algorithm} */
  const forger = ({ evaluate }) => Object.assign(evaluate([1, 2]), { x: [0, 0], f: [0] });
  const { runs } = await run("problem=sphere,n:2", { algorithms: { forger } });
  assert.deepEqual([runs[0].metrics.best, runs[0].stop], [5, "its code ended"]);
});

test("NaN is a failed evaluation", async () => {
  const problem = { variables: [{ name: "x", min: -1, max: 1 }], evaluate: (/** @type {number[]} */ [x]) => Math.sqrt(x) };
  const [{ failed_evaluations, solutions }] = (await run("algo=random&budget=1000", { problem })).runs;
  assert.ok(failed_evaluations > 400 && Number(solutions[0].x[0]) >= 0);
});

test("a measured or async problem is called for its budget, and gives the same run", async () => {
  const link = "algo=ga,pop:10&budget=95";
  const [{ digest }] = (await run(link, { problem: hill })).runs;
  let [calls, open, mostOpen] = [0, 0, 0];
  const counted = (/** @type {number[]} */ x) => (calls++, hill.evaluate(x));
  const slow = async (/** @type {number[]} */ x) => {
    mostOpen = Math.max(mostOpen, ++open);
    await new Promise((resume) => setTimeout(resume, 3 * Math.random()));
    open--;
    return counted(x);
  };
  for (const change of [{ evaluate: counted, measured: true }, { evaluate: slow }, { evaluate: (/** @type {number[]} */ x) => slow(x) }]) {
    calls = 0;
    const { runs } = await run(link, { problem: { ...hill, ...change }, jobs: 3 });
    assert.deepEqual([runs[0].digest, calls], [digest, 95]);
  }
  assert.equal(mostOpen, 3);
  const race = (/** @type {Problem} */ problem) => run("budget=70", { problem, algorithms: { climber } });
  assert.deepEqual(asOfModel(await race({ ...hill, evaluate: slow })), asOfModel(await race(hill)));
});

test("ask and tell gives the direct run, also from a log and after a mistake", async () => {
  const link = "algo=de,pop:8&budget=60";
  let search = await optimizer(link, { problem: hill });
  for (let points = search.ask(); points.length > 0; points = search.ask()) {
    const values = await Promise.all(points.map(hill.evaluate));
    assert.throws(() => search.tell(points, values.slice(1)), /number of results/);
    assert.throws(() => search.tell(points, values.map(() => 1)), /result 1 has length 1/);
    assert.throws(() => search.tell(points, Object(values.map(String))), /values\[0\] must be/);
    assert.throws(() => search.tell(points.map(([x, n, d]) => [x + 1, n, d]), values), /point 1 is not/);
    search.tell(points, values);
    search = await optimizer(link, { problem: hill, log: search.log() });
  }
  assert.deepEqual(search.result(), await run(link, { problem: { ...hill, measured: true } }));
  assert.deepEqual(asOfModel(search.result()), asOfModel(await run(link, { problem: hill })));
  const failing = await optimizer("algo=random&budget=1", { problem: hill });
  failing.tell(failing.ask(), [new Error("no licence")]);
  assert.match(String(failing.result().runs[0].warning), /no licence/);
});

test("a faulty problem is named", async () => {
  const cause = new Error("no licence");
  const fail = () => {
    throw cause;
  };
  /** @type {[object, RegExp | object][]} */
  const faults = [
    [{ evaluate: fail }, { message: /evaluate failed at \[.*\]: no licence/, cause }],
    [{ evaluate: () => 1 }, /an array of 2 numbers .*, not 1/],
    [{ evaluate: () => [1, "2"] }, /not \[1, "2"\]/],
    [{ evaluate: () => undefined }, /not undefined/],
    [{ evaluate: async () => fail() }, { message: /evaluate failed at \[.*\]: no licence/, cause }],
    [{ evaluate: async () => 1 }, /an array of 2 numbers .*, not 1/],
    [{ evaluate: 1 }, /must be a function/],
    [{ variables: [{ name: "x", min: 2, max: 1 }] }, /x is backward/],
    [{ variables: [{ name: "x", min: 0, max: Infinity }] }, /x needs either a finite min and max/],
    [{ objectives: [{ name: "f", maximise: true }] }, /unknown field `maximise`/],
  ];
  for (const [change, expected] of faults) {
    await assert.rejects(run("algo=random", { problem: { ...hill, ...change } }), expected);
  }
});

test("a faulty algorithm is named", async () => {
  /** @type {[(task: Task) => unknown, RegExp][]} */
  const faults = [
    [({ evaluate }) => evaluate([1]), /mine failed: evaluate takes an array of 2 numbers/],
    [({ evaluate }) => evaluate([1, NaN]), /x\[1\] is NaN/],
    [() => [0, 0], /a point that evaluate gave/],
    [() => undefined, /a point that evaluate gave/],
    [async () => undefined, /cannot be async/],
    [({ evaluate }) => Array.from({ length: 1e6 }, () => evaluate([0, 0]).violation), /after the budget is spent/],
  ];
  for (const [mine, expected] of faults) {
    const algorithms = { mine: /** @type {Algorithm} */ (mine) };
    await assert.rejects(run("problem=sphere,n:2&budget=10", { algorithms }), expected);
  }
});

test("faulty links and formulas are refused, however deep", async () => {
  await assert.rejects(run("problem=ztd1&algo=nsga2"), /"zdt1"/);
  await assert.rejects(run("problem=zdt1&algo=custom&code=1"), /only on the page/);
  /** @param {number} depth */
  const nested = (depth) => ({ formula: `var x in [0, 1]; minimize ${"1 + 2 * max(0, x < 1 or 3 - 4 / ".repeat(depth)}2${")".repeat(depth)}` });
  assert.equal((await run("problem=formula&algo=random&budget=9", nested(64))).runs[0].metrics.best, 3);
  await assert.rejects(run("problem=formula&algo=random", nested(2000)), /limit of 64/);
});

test("a signal stops a long experiment", async () => {
  const signal = AbortSignal.timeout(100);
  await assert.rejects(run("problem=zdt1&algo=nsga2&budget=1e11", { signal }), { name: "TimeoutError" });
});
