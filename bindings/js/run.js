// Runs a whole experiment, and calls the user's problem for it.

import { Session } from "./built/module.js";
import { Guard, blamed, checkedLink } from "./calls.js";
import { withData } from "./loading.js";
import { describeProblem, outputsOf } from "./problem.js";

/** @import * as Api from "./evoscope.js" */
/** @typedef {{x: number[], promise: PromiseLike<unknown>}} Call A call of an async function that has begun. */

const OPTIONS = ["problem", "algorithms", "formula", "history", "jobs", "onRun", "signal", "data"];
/** Milliseconds of work between two turns of the event loop. */
const TIME_SLICE = 40;
/** Reading the clock can cost more than a step. So where steps take under this many milliseconds, it is read after several. */
const QUICK_STEP = 0.02;
const QUICK_STEPS_TOGETHER = 32;

const failedAt = (/** @type {Iterable<number>} */ x) => `problem.evaluate failed at [${[...x].join(", ")}]`;

/**
 * Evaluates the points, at most `jobs` at a time, and starts no more after a failure.
 * @param {number[][]} points
 * @param {(x: number[]) => Promise<number[]>} measure
 * @param {Api.Options} options
 */
async function measureAll(points, measure, { jobs = 1, signal }) {
  /** @type {{Ok: number[]}[]} */
  const results = [];
  let next = 0;
  const work = async () => {
    while (next < points.length) {
      signal?.throwIfAborted();
      const index = next++;
      try {
        results[index] = { Ok: await measure(points[index]) };
      } catch (cause) {
        next = points.length;
        throw blamed(failedAt(points[index]), cause);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, points.length) }, work));
  return results;
}

/**
 * @param {Session} session
 * @param {Guard} guard
 * @param {(x: number[]) => Promise<number[]>} measure
 * @param {Api.Options} options
 */
async function finish(session, guard, measure, options) {
  try {
    /** @type {Api.Result} */
    const result = session.frame();
    const total = session.runCount();
    let [sliceStart, steps, stride] = [performance.now(), 0, 1];
    while (result.runs.length < total) {
      options.signal?.throwIfAborted();
      const reply = session.step();
      guard.check();
      if (Array.isArray(reply)) {
        session.tell(await measureAll(reply, measure, options));
      } else if (reply) {
        result.runs.push(reply);
        options.onRun?.(reply, result.runs.length, total);
      }
      if (++steps % stride && !reply) continue;
      const elapsed = performance.now() - sliceStart;
      stride = !reply && elapsed < steps * QUICK_STEP ? QUICK_STEPS_TOGETHER : 1;
      if (elapsed > TIME_SLICE) {
        await new Promise((resume) => setTimeout(resume));
        [sliceStart, steps] = [performance.now(), 0];
      }
    }
    return result;
  } finally {
    session.free();
  }
}

/** @type {typeof Api.run} */
export async function run(link, options = {}) {
  const text = checkedLink("run", link, options, OPTIONS);
  const { problem, history = true, jobs = 1 } = options;
  if (problem !== undefined && typeof problem?.evaluate !== "function") throw new TypeError("problem.evaluate must be a function");
  if (!Number.isInteger(jobs) || jobs < 1) throw new RangeError(`jobs must be a whole number from 1, not ${jobs}`);
  const description = problem && describeProblem(problem);
  const count = description ? description.objectives.length + description.constraints.length : 0;
  /** @type {Call | undefined} */
  let firstCall;
  let calls = 0;

  /** @param {number[]} x */
  const measure = async (x) => {
    const begun = firstCall?.x.every((value, index) => value === x[index]) ? firstCall : undefined;
    firstCall = undefined;
    return outputsOf(await (begun ? begun.promise : problem?.evaluate([...x])), count);
  };

  /** @param {Float64Array} x */
  const evaluateNow = (x) => {
    const returned = problem?.evaluate([...x]);
    if (calls++ === 0 && typeof Object(returned).then === "function") {
      firstCall = { x: [...x], promise: /** @type {PromiseLike<unknown>} */ (returned) };
      // Its failure is reported when the measured run awaits it.
      firstCall.promise.then(undefined, () => undefined);
    }
    return new Float64Array(outputsOf(returned, count));
  };

  /** @param {boolean} measured */
  const attempt = async (measured) => {
    const guard = new Guard();
    const evaluate = measured ? undefined : (/** @type {Float64Array} */ x) => guard.over(() => failedAt(x), () => evaluateNow(x));
    const starters = guard.starters(options.algorithms);
    const session = await withData(options.data, () => new Session(text, description, evaluate, ...starters, history));
    return finish(session, guard, measure, options);
  };

  if (problem?.measured || problem?.evaluate.constructor.name === "AsyncFunction") return attempt(true);
  // A plain function may return promises too. Only its first call can show that, and that call is not wasted.
  return attempt(false).catch((error) => (firstCall ? attempt(true) : Promise.reject(error)));
}
