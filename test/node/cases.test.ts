import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/jupyter.ts";

// Our own cases run in process too, at a third of the cost. Here are those that depend on real processes and signals.
declareCases(
  test,
  loadCases("node").filter(({ title }) => /^(shared|own faults)/.test(title)),
);
