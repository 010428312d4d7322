import { test } from "../support/lite.ts";
import { declareProtocolTests } from "../support/protocol.ts";

declareProtocolTests(test);
