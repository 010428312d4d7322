import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/lite.ts";

// A `core` case is about code that all hosts share, so CI leaves it to Node. Each kernel here costs twice as much.
declareCases(
  test,
  loadCases("browser").filter(({ core }) => !(core && process.env.CI)),
);
