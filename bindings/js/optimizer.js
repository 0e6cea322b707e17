// Ask and tell.

import { Optimizer } from "./built/module.js";
import { Guard, checkedLink } from "./calls.js";
import { withData } from "./loading.js";
import { describeProblem, numbersOf } from "./problem.js";

/** @import * as Api from "./evoscope.js" */

const OPTIONS = ["problem", "algorithms", "formula", "log", "data"];

/**
 * @param {unknown} value
 * @param {string} place
 */
function numbersAt(value, place) {
  const numbers = numbersOf(value);
  if (!numbers) throw new TypeError(`${place} must be a number or an array of numbers`);
  return numbers;
}

/** @type {typeof Api.optimizer} */
export async function optimizer(link, options = {}) {
  const text = checkedLink("optimizer", link, options, OPTIONS);
  const guard = new Guard();
  const description = options.problem && describeProblem(options.problem);
  const starters = guard.starters(options.algorithms);
  const core = await withData(options.data, () => new Optimizer(text, description, ...starters));
  if (options.log !== undefined) core.resume(String(options.log));
  return {
    ask() {
      const points = core.ask();
      guard.check();
      return points;
    },
    tell(points, values) {
      if (!Array.isArray(points) || !Array.isArray(values)) throw new TypeError("tell takes an array of points and an array of their values");
      core.tell(
        Array.from(points, (x, index) => numbersAt(x, `points[${index}]`)),
        Array.from(values, (value, index) => (value instanceof Error ? { Err: value.message } : { Ok: numbersAt(value, `values[${index}]`) })),
      );
    },
    result: () => core.result(),
    log: () => core.log(),
  };
}
