import { declareInterfaceTests, inSharedLab } from "../support/interface.ts";
import { test } from "../support/server.ts";

// In one worker, which then starts one server.
test.describe.configure({ mode: "default" });

declareInterfaceTests(inSharedLab(test));
