import js from "@eslint/js";
import globals from "globals";

/** The page's scripts are joined into one, and share these names. */
const shared = { wasm_bindgen: "readonly", BUILD: "readonly", FILES: "readonly", evoscopeLoading: "readonly", evoscopeFiles: "readonly", evoscopeWorkers: "readonly", evoscopeApi: "readonly", evoscopeSandbox: "readonly", evoscopeShelf: "readonly", evoscopeStoreV1: "readonly", drive: "readonly" };

export default [
  { ignores: ["target", "dist", "bindings/js/built"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ["www/scripts/*.js", "src/**/*.js"],
    languageOptions: { sourceType: "script", globals: shared },
    rules: { "no-redeclare": ["error", { builtinGlobals: false }], "no-unused-vars": ["error", { vars: "local" }] },
  },
];
