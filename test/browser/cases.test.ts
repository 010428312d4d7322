import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/lite.ts";

// A `core` case touches nothing that differs between hosts, so in CI one host is enough.
declareCases(
  test,
  loadCases("browser").filter(({ core }) => !(core && process.env.CI)),
);
