// Checks the arguments of a call, and guards the user's functions.

import { drive } from "./driver.js";

/** @import * as Api from "./evoscope.js" */

/**
 * The link with its formula.
 * @param {string} caller
 * @param {string} link
 * @param {{formula?: string}} options
 * @param {string[]} known
 */
export function checkedLink(caller, link, options, known) {
  if (typeof link !== "string") throw new TypeError(`${caller} takes a link, such as "problem=zdt1&algo=nsga2"`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`unknown option "${unknown}"; the options are ${known.join(", ")}`);
  return options.formula === undefined ? link : `${link}&formula=${encodeURIComponent(options.formula)}`;
}

/**
 * @param {string} culprit
 * @param {unknown} cause
 */
export const blamed = (culprit, cause) => new Error(`${culprit}: ${cause instanceof Error ? cause.message : cause}`, { cause });

/** Keeps the first exception of a user's function, since none can be thrown through the wasm. */
export class Guard {
  /** @type {Error | undefined} */
  failure;

  /**
   * @template T
   * @param {() => string} culprit
   * @param {() => T} call
   */
  over(culprit, call) {
    this.check();
    try {
      return call();
    } catch (cause) {
      throw (this.failure ??= blamed(culprit(), cause));
    }
  }

  check() {
    if (this.failure) throw this.failure;
  }

  /**
   * The names of the user's algorithms, and a function that starts each.
   * @param {Record<string, Api.Algorithm>} algorithms
   * @returns {[string[], Function[]]}
   */
  starters(algorithms = {}) {
    const starters = Object.entries(algorithms).map(([name, algorithm]) => {
      if (typeof algorithm !== "function") throw new TypeError(`the algorithm ${name} must be a function`);
      const culprit = () => `the algorithm ${name} failed`;
      return (/** @type {Parameters<typeof drive>[1]} */ facts) => drive(algorithm, facts, (step) => this.over(culprit, step));
    });
    return [Object.keys(algorithms), starters];
  }
}
