import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import regexp from "eslint-plugin-regexp";
import globals from "globals";
import typescript from "typescript-eslint";

/** Which folders of src/ each may import, besides its own and common/. See docs/architecture.md. */
const LAYERS = {
  common: [],
  cell: [],
  checker: ["cell"],
  state: ["cell", "checker", "stale"],
  emit: ["cell"],
  stale: ["cell"],
  data: [],
  modules: ["cell", "emit", "data"],
  debugger: ["cell", "emit", "state"],
  engine: ["debugger", "cell", "checker", "state", "stale", "emit", "modules", "page"],
  protocol: ["engine"],
  client: ["protocol"],
  runtime: ["data", "debugger", "page"],
  page: [],
  editor: [],
  views: ["editor"],
};
const FOLDERS = [...Object.keys(LAYERS), "hosts", "cli"];

const layers = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = FOLDERS.filter((folder) => ![layer, "common", ...allowed].includes(folder));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join("|")})/`, message: `${layer}/ does not depend on that folder.` },
    { regex: "^node:", allowTypeImports: true, message: "The core runs in browsers too. Ask the host." },
  ];
  return {
    files: [`src/${layer}/**`],
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": [
        "error",
        "process",
        "Buffer",
        "self",
        "window",
        ...(["page", "editor", "views"].includes(layer) ? [] : ["document"]),
      ],
    },
  };
});

export default defineConfig(
  { ignores: ["dist", ".cache", "test-results"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ["error", "multi-line"] } },
  {
    files: ["src/**"],
    ignores: ["**/*.d.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "no-nested-ternary": "error",
    },
  },
  // A pattern that backtracks hangs the kernel on users' text, where no stop can reach it.
  {
    files: ["src/**"],
    plugins: { regexp },
    rules: {
      "regexp/no-super-linear-backtracking": ["error", { report: "potential" }],
      "regexp/no-super-linear-move": ["error", { report: "certain" }],
    },
  },
  layers,
  { files: ["lite/files/**"], languageOptions: { globals: globals.browser } },
  // Playwright reads a fixture's needs from its first parameter, so one with none has an empty pattern.
  { files: ["test/**"], rules: { "no-empty-pattern": "off" } },
  // Tests are not type-checked, so nothing else would find a misspelt name. Parts of them run in a page.
  {
    files: ["test/**"],
    languageOptions: { globals: { ...globals.browser, jupyterapp: "readonly" } },
    rules: { "no-undef": "error" },
  },
);
