// A comparison's runs, imported files and notes, as the page's wasm asks for them. A run is stored under its own
// key, "CELL SEED", so it serves every comparison that holds it.

{
  // A record for each run would cost a tenth of what a quick run does, so those of a moment share one.
  const BUNDLE_MS = 250;
  const BUNDLE_BYTES = 2e6;
  // A file cannot be made again, so among files only size and disuse count.
  const FILE_MS = 3.6e6;
  const shelf = evoscopeShelf;

  /** Goes before every key. */
  let prefix = "";
  /** Whether a stored key is one of the open comparison's. @type {(key: string) => boolean} */
  let isWanted = () => false;
  /** @type {AsyncGenerator<Lot> | undefined} */
  let reading;
  /** The keys that the last Clear took, by item. @type {Map<string, string[]>} */
  let cleared = new Map();
  const emptyBundle = () => ({ keys: /** @type {string[]} */ ([]), results: /** @type {string[]} */ ([]), bytes: 0, milliseconds: 0 });
  let pending = emptyBundle();
  let reloaded = Object(performance.getEntriesByType("navigation")[0]).type !== "navigate";

  const flush = () => {
    const { results, ...facts } = pending;
    if (results.length > 0) shelf.add(facts, results);
    pending = emptyBundle();
  };
  addEventListener("pagehide", flush);

  /** @param {string} key @param {string} result @param {number} milliseconds */
  const put = (key, result, milliseconds) => {
    if (pending.keys.push(prefix + key) === 1) setTimeout(flush, BUNDLE_MS);
    pending.results.push(result);
    pending.bytes += result.length;
    pending.milliseconds += milliseconds;
    if (pending.bytes > BUNDLE_BYTES) flush();
  };

  /** Resolves once all that was put is written, to whether there was room for it. */
  const settle = async () => {
    flush();
    await shelf.readNote("bytes");
    return shelf.holdsAll();
  };

  /** @param {string} cells A line "CELL FIRST_SEED RUNS" for each. */
  const matcherOf = (cells) => {
    /** @type {Map<string, number[][]>} */
    const ranges = new Map();
    for (const [cell, ...range] of cells.split("\n").map((line) => line.split(" "))) {
      ranges.set(prefix + cell, [...(ranges.get(prefix + cell) ?? []), range.map(Number)]);
    }
    return (/** @type {string} */ key) => {
      const [cell, seed] = key.split(" ");
      return key !== "" && (ranges.get(cell) ?? []).some(([first, runs]) => Number(seed) >= first && Number(seed) < first + runs);
    };
  };

  /** @param {string} workload @param {typeof isWanted} wanted @returns {AsyncGenerator<Lot>} */
  async function* lots(workload, wanted) {
    const entries = await shelf.revise((entry) => entry.keys.some(wanted) && shelf.use(entry));
    while (entries.length > 0) {
      let bytes = 0;
      const fitting = entries.findIndex((entry) => (bytes += entry.bytes) > BUNDLE_BYTES);
      const some = entries.splice(0, fitting < 0 ? entries.length : fitting + 1);
      const items = /** @type {(string[] | undefined)[]} */ (await shelf.read(some.map(({ id }) => id)));
      const runs = some.flatMap(({ keys }, at) => keys.map((key, run) => [key, items[at]?.[run] ?? ""])).filter(([key]) => wanted(key));
      yield { origin: "", keys: runs.map(([key]) => key.slice(prefix.length)), results: runs.map(([, result]) => result) };
    }
    yield* evoscopeStoreV1.lots(workload, settle);
  }

  /**
   * Turns to another comparison, and resolves to its notes.
   * @param {string} workload @param {string} cells
   * @param {boolean} apart A development build's solvers may change while the engine stays, so it keeps runs of its own.
   * @returns {Promise<{notes: string[][], reloaded: boolean}>}
   */
  const open = async (workload, cells, apart) => {
    flush();
    if (!reading) shelf.sweep();
    reading?.return(undefined);
    shelf.releaseAll();
    prefix = apart ? `${document.documentElement.dataset.build}/` : "";
    isWanted = matcherOf(cells);
    reading = lots(workload, isWanted);
    const isReload = reloaded;
    reloaded = false;
    return { notes: (await shelf.readNote(`comparison ${workload}`)) ?? [], reloaded: isReload };
  };

  const clear = () => {
    flush();
    const [wanted, taken] = [isWanted, (cleared = new Map())];
    shelf.revise((entry) => {
      if (!entry.keys.some(wanted)) return false;
      taken.set(entry.id, entry.keys);
      entry.keys = entry.keys.map((key) => (wanted(key) ? "" : key));
      return true;
    });
  };

  const undoClear = () => {
    const taken = cleared;
    shelf.revise((entry) => {
      entry.keys = taken.get(entry.id) ?? entry.keys;
      return taken.has(entry.id);
    });
  };

  const markFinished = () => {
    flush();
    const wanted = isWanted;
    shelf.revise((entry) => !entry.finished && entry.keys.some(wanted) && (entry.finished = true));
  };

  /** Stores a file, or the files of a folder, and returns its id. @param {string} name @param {string[]} paths @param {Uint8Array<ArrayBuffer>[]} contents */
  const keepFile = (name, paths, contents) => {
    const blob = new Blob(contents);
    return shelf.add({ name, keys: [], bytes: blob.size, milliseconds: FILE_MS }, { paths, sizes: contents.map(({ length }) => length), blob });
  };

  /** @param {string} id @returns {Promise<{paths: string[], contents: Uint8Array[]}>} */
  const readFile = async (id) => {
    shelf.revise((entry) => entry.id === id && shelf.use(entry));
    const [item] = /** @type {({paths: string[], sizes: number[], blob: Blob} | undefined)[]} */ (await shelf.read([id]));
    if (!item) throw new Error("this browser no longer has it");
    const bytes = new Uint8Array(await item.blob.arrayBuffer());
    let end = 0;
    return { paths: item.paths, contents: item.sizes.map((size) => bytes.subarray(end, (end += size))) };
  };

  const evoscopeStore = {
    open,
    /** Resolves to some more of the open comparison's stored runs, or to nothing after the last. */
    next: async () => (await reading?.next())?.value,
    put,
    settle,
    clear,
    undoClear,
    markFinished,
    keepFile,
    readFile,
    discardFile: (/** @type {string} */ id) => void shelf.remove((entry) => entry.id === id),
    note: (/** @type {string} */ workload, /** @type {string[][]} */ notes) => void shelf.writeNote(`comparison ${workload}`, notes.length > 0 ? notes : undefined),
    listen: shelf.listen,
  };
  Object.assign(window, { evoscopeStore });
}
