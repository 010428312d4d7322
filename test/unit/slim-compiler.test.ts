import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { Linter } from "eslint";
import globals from "globals";
import { DIST } from "../support/environment.ts";

test("the build's edits leave the compiler no name that is not defined", () => {
  const source = readFileSync(new URL("node/compiler.cjs", DIST), "utf8");
  const languageOptions = { sourceType: "commonjs", globals: { ...globals.node, onProfilerEvent: false } };
  const faults = new Linter().verify(source, { languageOptions, rules: { "no-undef": "error" } });
  expect(faults.map(({ message }) => message)).toEqual([]);
});

test("the thirtieth misspelt name still gets a suggestion", async () => {
  const { createKernel } = await import(new URL("node/index.js", DIST).href);
  const kernel = await createKernel({ files: {} });
  try {
    for (let count = 0; count < 30; count++) {
      const { outputs } = await kernel.run(`const total = ${count}; totl`);
      expect(JSON.stringify(outputs)).toContain("Did you mean 'total'?");
    }
  } finally {
    await kernel.dispose();
  }
});
