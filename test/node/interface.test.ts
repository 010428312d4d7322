import { declareInterfaceTests } from "../support/interface.ts";
import { test } from "../support/server.ts";

declareInterfaceTests(test);
