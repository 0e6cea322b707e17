// Checks a problem written in JavaScript, and puts it in the form that the engine reads (engine/problem.rs).

/** @import * as Api from "./evoscope.js" */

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
  if (value instanceof Promise) return "a promise, after plain values; declare it async";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.from(/** @type {ArrayLike<unknown>} */ (value), (item) => (typeof item === "string" ? `"${item}"` : String(item)));
    return `[${items.join(", ")}]`.slice(0, 80);
  }
  return typeof value === "number" || value == null ? String(value) : `a value of type ${typeof value}`;
}

/** @param {Api.Description} problem */
export function describeProblem(problem) {
  return {
    name: problem.name ?? "own",
    variables: named(problem.variables, "variables"),
    objectives: named(problem.objectives ?? ["f"], "objectives"),
    constraints: named(problem.constraints ?? [], "constraints"),
  };
}

/**
 * A number or a list of numbers as an array, and anything else as nothing.
 * @param {unknown} value
 * @returns {number[] | undefined}
 */
export function numbersOf(value) {
  const items = typeof value === "number" ? [value] : Array.from(/** @type {ArrayLike<number>} */ (value ?? []));
  return items.length > 0 && items.every((item) => typeof item === "number") ? items : undefined;
}

/**
 * @param {unknown} returned What the problem's function gave.
 * @param {number} count
 */
export function outputsOf(returned, count) {
  const outputs = numbersOf(returned);
  if (outputs?.length === count) return outputs;
  const wanted = count === 1 ? "a number" : `an array of ${count} numbers (the objectives, then any constraints)`;
  throw new TypeError(`it must return ${wanted}, not ${describe(returned)}`);
}
