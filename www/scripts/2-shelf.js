// What this browser keeps in IndexedDB, within a limit of size. An item is a bundle of runs or an imported file.
// Where storage is refused or full, items stay in memory for as long as the page is open.

/**
 * What is known of an item without reading it.
 * @typedef {object} ShelfEntry
 * @property {string} id
 * @property {string[]} keys One for each run of a bundle; "" where the run was cleared.
 * @property {string} [name] A file's name.
 * @property {number} bytes
 * @property {number} milliseconds What it took to make.
 * @property {number} used When it was last read or written.
 * @property {boolean} [finished] Whether it is part of a finished comparison.
 */

const evoscopeShelf = (() => {
  const MOST_BYTES = 2e9;
  const MOST_BYTES_IN_MEMORY = 3e8;
  /** An eviction frees this much more than it must, so that the next write needs none. */
  const SLACK = 0.1;
  const DAY_MS = 86_400_000;
  const ENTRIES_PER_READ = 50;
  const STORES = /** @type {const} */ (["entries", "items", "notes"]);
  /** @typedef {Record<typeof STORES[number], IDBObjectStore>} Stores */

  /** @type {Map<string, {entry: ShelfEntry, item: unknown}>} */
  const inMemory = new Map();
  /** The items of the open comparison, which are never evicted. @type {Set<string>} */
  const inUse = new Set();
  let [full, missedAny] = [false, false];
  /** @type {(event: "refused" | "full" | "evicted", runs: number, files: string[]) => void} */
  let tell = () => {};

  /** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
  const answer = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });

  /** @type {Promise<{database: IDBDatabase, limit: number}> | undefined} */
  let opening;
  const open = async () => {
    // Version 0.1 uses the database "evoscope", and would fail on a newer version of it.
    const request = indexedDB.open("evoscope-work", 1);
    request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
    const [database, room] = await Promise.all([answer(request), navigator.storage?.estimate().catch(() => undefined)]);
    database.onversionchange = database.onclose = () => {
      database.close();
      opening = undefined;
    };
    return { database, limit: Math.min(MOST_BYTES, (room?.quota ?? Infinity) / 2) };
  };

  /**
   * Transactions take effect in the order of these calls. One that fails gives `undefined`.
   * @template T @param {(stores: Stores, limit: number) => T} work @returns {Promise<Awaited<T> | undefined>}
   */
  async function transact(work) {
    try {
      const { database, limit } = await (opening ??= open());
      const transaction = database.transaction(STORES, "readwrite", { durability: "relaxed" });
      const ended = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
      });
      const stores = /** @type {Stores} */ (Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)])));
      return (await Promise.all([work(stores, limit), ended]))[0];
    } catch (error) {
      tell(Object(error).name === "QuotaExceededError" ? "full" : "refused", 0, []);
      return undefined;
    }
  }

  /** A few at a time, so that a large store never blocks the page. @param {Stores} stores @param {(entry: ShelfEntry) => void} visit */
  async function scan({ entries }, visit) {
    for (let last = ""; ; ) {
      /** @type {ShelfEntry[]} */
      const some = await answer(entries.getAll(IDBKeyRange.lowerBound(last, true), ENTRIES_PER_READ));
      some.forEach(visit);
      if (some.length < ENTRIES_PER_READ) return;
      last = some[some.length - 1].id;
    }
  }

  const runsOf = (/** @type {ShelfEntry} */ entry) => entry.keys.filter(Boolean).length;
  const isCleared = (/** @type {ShelfEntry} */ entry) => entry.name === undefined && runsOf(entry) === 0;

  /** The time that a byte saves. It counts tenfold in a finished comparison, and fades with disuse. @param {ShelfEntry} entry */
  function worth(entry) {
    const saved = isCleared(entry) ? 0 : (entry.milliseconds + 1) * (entry.finished ? 10 : 1);
    return saved / (entry.bytes + 1) / (1 + Math.abs(Date.now() - entry.used) / DAY_MS);
  }

  /** Deletes the items of least worth, and files only after all runs. @param {Stores} stores @param {number} needed @param {number} wanted */
  async function evict(stores, needed, wanted) {
    /** @type {{id: string, name?: string, bytes: number, runs: number, worth: number}[]} */
    const spare = [];
    await scan(stores, (entry) => inUse.has(entry.id) || spare.push({ ...entry, runs: runsOf(entry), worth: worth(entry) }));
    if (spare.reduce((sum, { bytes }) => sum + bytes, 0) < needed) return 0;
    spare.sort((a, b) => Number("name" in a) - Number("name" in b) || a.worth - b.worth);
    const gone = { bytes: 0, runs: 0, files: /** @type {string[]} */ ([]) };
    for (const { id, name, bytes, runs } of spare) {
      if (gone.bytes >= (name === undefined ? wanted : needed)) break;
      for (const store of [stores.entries, stores.items]) store.delete(id);
      gone.bytes += bytes;
      gone.runs += runs;
      if (name !== undefined) gone.files.push(name);
    }
    if (gone.runs + gone.files.length > 0) tell("evicted", gone.runs, gone.files);
    return gone.bytes;
  }

  /** @param {Stores} stores @returns {Promise<number>} */
  const totalBytes = async ({ notes }) => (await answer(notes.get("bytes"))) ?? 0;

  /** Returns the item's id at once, and writes it later. @param {Omit<ShelfEntry, "id" | "used">} facts @param {unknown} item */
  function add(facts, item) {
    const entry = { ...facts, id: crypto.getRandomValues(new Uint32Array(3)).join("-"), used: Date.now() };
    inUse.add(entry.id);
    inMemory.set(entry.id, { entry, item });
    transact(async (stores, limit) => {
      let total = (await totalBytes(stores)) + entry.bytes;
      if (total > limit && !full) total -= await evict(stores, total - limit, total - limit * (1 - SLACK));
      if (total > limit) {
        // A file that is too large by itself says nothing about the room for runs.
        full ||= entry.name === undefined;
        return void tell("full", 0, []);
      }
      stores.entries.put(entry, entry.id);
      stores.items.put(item, entry.id);
      return stores.notes.put(total, "bytes");
    }).then((written) => {
      missedAny ||= !written;
      const held = [...inMemory.values()].reduce((sum, { entry }) => sum + entry.bytes, 0);
      if (written || (held > MOST_BYTES_IN_MEMORY && entry.name === undefined)) inMemory.delete(entry.id);
    });
    return entry.id;
  }

  /**
   * Hands every entry to `change`, and stores and returns those for which it gives true.
   * @param {(entry: ShelfEntry) => boolean} change
   */
  async function revise(change) {
    /** @type {Map<string, ShelfEntry>} */
    const changed = new Map();
    await transact((stores) => scan(stores, (entry) => change(entry) && changed.set(entry.id, entry) && stores.entries.put(entry, entry.id)));
    for (const { entry } of inMemory.values()) if (!changed.has(entry.id) && change(entry)) changed.set(entry.id, entry);
    return [...changed.values()];
  }

  /** An item that is gone gives `undefined`. @param {string[]} ids @returns {Promise<unknown[]>} */
  async function read(ids) {
    const held = ids.map((id) => inMemory.get(id)?.item);
    const stored = held.includes(undefined) ? await transact(({ items }) => Promise.all(ids.map((id) => answer(items.get(id))))) : [];
    return held.map((item, index) => item ?? stored?.[index]);
  }

  /** @param {(entry: ShelfEntry) => boolean} unwanted */
  function remove(unwanted) {
    for (const { entry } of inMemory.values()) if (unwanted(entry)) inMemory.delete(entry.id);
    return transact(async (stores) => {
      let total = await totalBytes(stores);
      await scan(stores, (entry) => {
        if (!unwanted(entry)) return;
        for (const store of [stores.entries, stores.items]) store.delete(entry.id);
        total -= entry.bytes;
      });
      stores.notes.put(total, "bytes");
    });
  }

  return {
    answer,
    add,
    revise,
    read,
    remove,
    /** Marks an item as one of the open comparison's. For use within `revise`. @param {ShelfEntry} entry */
    use(entry) {
      inUse.add(entry.id);
      entry.used = Date.now();
      return true;
    },
    /** Whether every write so far has reached the disk. */
    holdsAll: () => !missedAny,
    /** Cleared runs are kept for a day, so that any open tab can undo its Clear. */
    sweep: () => remove((entry) => isCleared(entry) && Date.now() - entry.used > DAY_MS),
    releaseAll() {
      inUse.clear();
      full = false;
    },
    readNote: (/** @type {string} */ name) => transact(({ notes }) => answer(notes.get(name))),
    /** `undefined` deletes the note. @param {string} name @param {unknown} note */
    writeNote: (name, note) => transact(({ notes }) => void (note === undefined ? notes.delete(name) : notes.put(note, name))),
    listen: (/** @type {typeof tell} */ listener) => void (tell = listener),
  };
})();
