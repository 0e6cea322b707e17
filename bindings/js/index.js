// The package's entry. evoscope.d.ts documents it.

import * as engine from "./built/module.js";
import { load } from "./loading.js";

/** @import * as Api from "./evoscope.js" */

export { optimizer } from "./optimizer.js";
export { run } from "./run.js";

/** @type {typeof Api.table} */
export async function table(result, { format = "text", ...choices } = {}) {
  await load();
  const view = Object.entries(choices).flatMap(([key, value]) => (value == null ? [] : `${key}=${encodeURIComponent(value)}`));
  return engine.table(result, String(format), view.join("&"));
}

/** @type {typeof Api.catalog} */
export async function catalog() {
  await load();
  return engine.catalog();
}
