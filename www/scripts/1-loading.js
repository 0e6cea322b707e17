// The sign that something is loading.

const evoscopeLoading = (() => {
  /** What is on its way, in words. @type {string[]} */
  const pending = [];
  const show = () => document.getElementById("loading")?.replaceChildren(pending[0] ?? "");

  /** Shows the words until the work has ended. @template T @param {string} words @param {Promise<T>} work */
  function during(words, work) {
    pending.push(words);
    show();
    return work.finally(() => {
      pending.splice(pending.indexOf(words), 1);
      show();
    });
  }

  return { during };
})();
