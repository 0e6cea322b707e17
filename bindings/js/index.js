// The package's entry. evoscope.d.ts documents it.

import init, * as engine from "./built/module.js";
import { drive } from "./driver.js";
import { prepare } from "./problem.js";

/** @import * as Api from "./evoscope.js" */

const OPTIONS = ["problem", "algorithms", "formula", "history", "onRun", "signal", "data"];
/** Milliseconds of work between two turns of the event loop. */
const TIME_SLICE = 40;

/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {URL} url */
async function read(url) {
  // Asked for at run time, so that bundlers for the browser see no import of it.
  const files = url.protocol === "file:" && Object(globalThis).process?.getBuiltinModule?.("node:fs/promises");
  if (files) return new Uint8Array(await files.readFile(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`could not load ${url}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

async function load() {
  loading ??= read(new URL("./built/module_bg.wasm", import.meta.url)).then((bytes) => init({ module_or_path: bytes }));
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** Keeps the first exception of a user's function, since none can be thrown through the engine. */
class Watch {
  /** @type {Error | undefined} */
  failure;

  /**
   * @template T
   * @param {() => string} culprit
   * @param {() => T} call
   */
  over(culprit, call) {
    if (this.failure) throw this.failure;
    try {
      return call();
    } catch (cause) {
      this.failure ??= new Error(`${culprit()}: ${cause instanceof Error ? cause.message : cause}`, { cause });
      throw this.failure;
    }
  }
}

/**
 * @param {[string, Api.Algorithm]} entry
 * @param {Watch} watch
 */
function starter([name, algorithm], watch) {
  if (typeof algorithm !== "function") throw new TypeError(`the algorithm ${name} must be a function`);
  const culprit = () => `the algorithm ${name} failed`;
  return (/** @type {Parameters<typeof drive>[1]} */ facts) => drive(algorithm, facts, (step) => watch.over(culprit, step));
}

/**
 * Builds a session, and loads each data file that it asks for.
 * @param {string} link
 * @param {Api.Options} options
 * @param {Watch} watch
 */
async function open(link, { problem, algorithms = {}, formula, history = true, data }, watch) {
  const own = problem === undefined ? undefined : prepare(problem);
  const evaluate = own && ((/** @type {Float64Array} */ x) => watch.over(() => `problem.evaluate failed at [${x.join(", ")}]`, () => own.evaluate(x)));
  const starters = Object.entries(algorithms).map((entry) => starter(entry, watch));
  const text = formula === undefined ? link : `${link}&formula=${encodeURIComponent(formula)}`;
  const folder = data === undefined ? "built/data/" : String(data).replace(/\/?$/, "/");
  const base = data === undefined ? import.meta.url : (globalThis.location?.href ?? import.meta.url);
  for (;;) {
    try {
      return new engine.Session(text, own?.description, evaluate, Object.keys(algorithms), starters, history);
    } catch (error) {
      const { missingAsset } = Object(error);
      if (!missingAsset) throw error;
      engine.supply(missingAsset, await read(new URL(folder + missingAsset, base)));
    }
  }
}

/** @type {typeof Api.run} */
export async function run(link, options = {}) {
  if (typeof link !== "string") throw new TypeError('run takes a link, such as "problem=zdt1&algo=nsga2"');
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw new TypeError(`unknown option "${unknown}"; the options are ${OPTIONS.join(", ")}`);
  await load();
  const watch = new Watch();
  const session = await open(link, options, watch);
  try {
    /** @type {Api.Result} */
    const result = JSON.parse(session.frame());
    const total = session.runCount();
    let sliceStart = performance.now();
    while (result.runs.length < total) {
      options.signal?.throwIfAborted();
      const record = session.step();
      if (watch.failure) throw watch.failure;
      if (record !== undefined) {
        const finished = JSON.parse(record);
        result.runs.push(finished);
        options.onRun?.(finished, result.runs.length, total);
      }
      if (performance.now() - sliceStart > TIME_SLICE) {
        await new Promise((resume) => setTimeout(resume));
        sliceStart = performance.now();
      }
    }
    return result;
  } finally {
    session.free();
  }
}

/** @type {typeof Api.table} */
export async function table(result, { format = "text", ...choices } = {}) {
  await load();
  const view = Object.entries(choices).map(([key, value]) => `${key}=${encodeURIComponent(value ?? "")}`);
  return engine.table(JSON.stringify(result ?? null), String(format), view.join("&"));
}

/** @type {typeof Api.catalog} */
export async function catalog() {
  await load();
  return JSON.parse(engine.catalog());
}
