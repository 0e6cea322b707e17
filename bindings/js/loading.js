// Loads the wasm, and the data files that a problem asks for.

import init, { supply } from "./built/module.js";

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

export async function load() {
  loading ??= import("./built/wasm.js").then(({ default: base64 }) => init({ module_or_path: Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)) }));
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/**
 * Builds a session or an optimizer, again after each data file that it lacks.
 * @template T
 * @param {string | URL | undefined} data
 * @param {() => T} build
 */
export async function withData(data, build) {
  await load();
  const folder = data === undefined ? "built/data/" : String(data).replace(/\/?$/, "/");
  const base = data === undefined ? import.meta.url : (globalThis.location?.href ?? import.meta.url);
  for (;;) {
    try {
      return build();
    } catch (error) {
      const { missingAsset } = Object(error);
      if (!missingAsset) throw error;
      supply(missingAsset, await read(new URL(folder + missingAsset, base)));
    }
  }
}
