import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/in-process.ts";

declareCases(test, loadCases("node"));
