import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/in-process.ts";

// In CI the conformance cases go through jupyter_client, which leaves nothing for this runner to add.
declareCases(
  test,
  loadCases("node").filter(({ title }) => !process.env.CI || title.startsWith("edge")),
);
