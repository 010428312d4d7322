import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/lite.ts";

declareCases(test, loadCases("browser"));
