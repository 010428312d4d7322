import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/jupyter.ts";

declareCases(test, loadCases("node"));
