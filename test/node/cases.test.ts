import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/jupyter.ts";

// In CI edge cases run in process, at a third of the cost.
declareCases(
  test,
  loadCases("node").filter(({ title }) => !process.env.CI || title.startsWith("conformance")),
);
