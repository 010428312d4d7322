import { declareDebuggingTests } from "../support/debugging.ts";
import { declareFaultTests } from "../support/faults.ts";
import { test } from "../support/jupyter.ts";
import { declareProtocolTests } from "../support/protocol.ts";

declareProtocolTests(test);
declareFaultTests(test);
declareDebuggingTests(test);
