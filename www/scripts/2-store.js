// Finished runs in IndexedDB, so that a reload resumes. Every promise rejects where storage is refused.

{
  const KEPT_ASSIGNMENTS = 12;
  // A record for each run would cost a tenth of what a quick run does, so those of a moment share one.
  const BUNDLE_MS = 250;
  const BUNDLES_PER_READ = 10;
  // Between releases a solver may change while the engine's number stands, so such a build keeps runs of its own.
  const { release, build } = document.documentElement.dataset;

  /** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
  const answer = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });

  /** @type {Promise<IDBDatabase> | undefined} */
  let database;
  const open = async () => {
    const request = indexedDB.open("evoscope", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("findings");
      request.result.createObjectStore("uses", { keyPath: "name" });
    };
    return answer(request);
  };

  /** @template T @param {(findings: IDBObjectStore, uses: IDBObjectStore) => T} work @returns {Promise<Awaited<T>>} */
  const transact = async (work) => {
    const transaction = (await (database ??= open())).transaction(["findings", "uses"], "readwrite", { durability: "relaxed" });
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const [result] = await Promise.all([work(transaction.objectStore("findings"), transaction.objectStore("uses")), ended]);
    return result;
  };

  const nameOf = (/** @type {string} */ assignment) => `${release ? "released" : build} ${assignment}`;
  /** @param {string} name @param {number} from */
  const jobsOf = (name, from = 0) => IDBKeyRange.bound([name, from], [name, Infinity]);

  /** @type {string | undefined} */
  let lastStored;

  /** Makes room for one more assignment, dropping those that were stored longest ago.
   * @param {IDBObjectStore} findings @param {IDBObjectStore} uses @param {string} name */
  const makeRoom = async (findings, uses, name) => {
    uses.put({ name, time: Date.now() });
    const known = await answer(uses.getAll());
    for (const old of known.sort((a, b) => b.time - a.time).slice(KEPT_ASSIGNMENTS)) {
      findings.delete(jobsOf(old.name));
      uses.delete(old.name);
    }
  };

  /** @typedef {[job: number, finding: string][]} Bundle */
  /** The runs that wait to be written. @type {{name: string, runs: Bundle, written: Promise<void>, write: () => void} | undefined} */
  let pending;

  /** A bundle is kept in order, under its last job. @param {string} name @param {Bundle} runs */
  const writeBundle = (name, runs) =>
    transact(async (findings, uses) => {
      runs.sort(([a], [b]) => a - b);
      findings.put(runs, [name, runs[runs.length - 1][0]]);
      if (name === lastStored) return;
      lastStored = name;
      await makeRoom(findings, uses, name);
    });

  const flush = () => {
    pending?.write();
    pending = undefined;
  };
  addEventListener("pagehide", flush);

  /** @param {string} assignment @param {number} job @param {string} finding */
  const put = (assignment, job, finding) => {
    const name = nameOf(assignment);
    if (pending?.name !== name) {
      flush();
      const runs = /** @type {Bundle} */ ([]);
      let write = () => {};
      const written = new Promise((resolve) => (write = () => resolve(writeBundle(name, runs))));
      pending = { name, runs, written, write };
      setTimeout(flush, BUNDLE_MS);
    }
    pending.runs.push([job, finding]);
    return pending.written;
  };

  /** The next read goes on after the last job of this one. @param {string} assignment @param {number} from @returns {Promise<Bundle>} */
  const load = async (assignment, from) => {
    flush();
    return (await transact((findings) => answer(findings.getAll(jobsOf(nameOf(assignment), from), BUNDLES_PER_READ)))).flat();
  };

  /** @param {string} assignment */
  const forget = (assignment) => {
    flush();
    return transact((findings) => void findings.delete(jobsOf(nameOf(assignment))));
  };

  Object.assign(window, { evoscopeStore: { load, put, forget } });
}
