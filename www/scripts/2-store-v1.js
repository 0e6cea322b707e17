// Reads the runs that version 0.1 stored by experiment and job number. Its database is never changed, since that
// version may be open in another tab, or published under another path of this site.

/** @typedef {{origin: string, keys: string[], results: string[]}} Lot Stored runs. Those of version 0.1 have their experiment as `origin`, and job numbers as keys. */

const evoscopeStoreV1 = (() => {
  const BUNDLES_PER_READ = 4;
  const { answer, readNote, writeNote } = evoscopeShelf;

  /** @returns {Promise<IDBDatabase | undefined>} */
  async function openIfPresent() {
    try {
      const request = indexedDB.open("evoscope");
      request.onupgradeneeded = () => request.transaction?.abort();
      return await answer(request);
    } catch {
      return undefined;
    }
  }

  /** Whether two experiments could have a run in common. @param {string} one @param {string} other */
  function mayOverlap(one, other) {
    const [ours, theirs] = [one, other].map((text) => {
      const keys = new URLSearchParams(text);
      return ["study", "algo"].flatMap((key) => keys.getAll(key).map((spec) => spec.split(",")[0]));
    });
    return ours.some((id) => theirs.includes(id));
  }

  /**
   * The runs that could serve `workload` and were not handed over before.
   * @param {string} workload
   * @param {() => Promise<boolean>} kept Whether all that was handed over is now stored anew.
   * @returns {AsyncGenerator<Lot>}
   */
  async function* lots(workload, kept) {
    const database = await openIfPresent();
    if (!database) return;
    const store = (/** @type {string} */ name) => database.transaction(name).objectStore(name);
    try {
      for (const { name } of await answer(store("uses").getAll())) {
        // A name is "released" or a build's hash, then the engine, then the experiment.
        const [, engine, origin = ""] = name.split(" ");
        if (engine !== "1" || !mayOverlap(workload, origin)) continue;
        const after = (/** @type {number} */ job) => IDBKeyRange.bound([name, job], [name, Infinity], true);
        const count = await answer(store("findings").count(after(-1)));
        if (count === (await readNote(`copied ${name}`))) continue;
        for (let last = -1; ; ) {
          /** A bundle is in order, under its last job. @type {[job: number, result: string][]} */
          const runs = (await answer(store("findings").getAll(after(last), BUNDLES_PER_READ))).flat();
          if (runs.length === 0) break;
          last = runs[runs.length - 1][0];
          yield { origin, keys: runs.map(([job]) => String(job)), results: runs.map(([, result]) => result) };
        }
        if (await kept()) await writeNote(`copied ${name}`, count);
      }
    } catch {
      // What cannot be read is computed again.
    } finally {
      database.close();
    }
  }

  return { lots };
})();
