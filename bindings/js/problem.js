// Checks a problem written in JavaScript, and puts it in the form that the engine reads (src/js/problem.rs).

/** @import { Problem } from "./evoscope.js" */

/**
 * @param {unknown} list
 * @param {string} key
 */
function named(list, key) {
  if (!Array.isArray(list)) throw new TypeError(`problem.${key} must be an array`);
  return list.map((item) => (typeof item === "string" ? { name: item } : item));
}

/** @param {unknown} value */
function describe(value) {
  if (value instanceof Promise) return "a promise; it cannot be async";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.from(/** @type {ArrayLike<unknown>} */ (value), (item) => (typeof item === "string" ? `"${item}"` : String(item)));
    return `[${items.join(", ")}]`.slice(0, 80);
  }
  return typeof value === "number" || value == null ? String(value) : `a value of type ${typeof value}`;
}

/** @param {Problem} problem */
export function prepare(problem) {
  if (typeof problem?.evaluate !== "function") throw new TypeError("problem.evaluate must be a function");
  const objectives = named(problem.objectives ?? ["f"], "objectives");
  const constraints = named(problem.constraints ?? [], "constraints");
  const variables = named(problem.variables, "variables");
  const outputs = objectives.length + constraints.length;
  const wanted = outputs === 1 ? "a number" : `an array of ${outputs} numbers (the objectives, then any constraints)`;
  return {
    description: JSON.stringify({ name: problem.name ?? "own", variables, objectives, constraints }),
    /** @param {Float64Array} x */
    evaluate(x) {
      const returned = problem.evaluate(Array.from(x));
      const values = typeof returned === "number" ? [returned] : Array.from(returned ?? []);
      if (values.length !== outputs || values.some((value) => typeof value !== "number")) {
        throw new TypeError(`it must return ${wanted}, not ${describe(returned)}`);
      }
      return new Float64Array(values);
    },
  };
}
