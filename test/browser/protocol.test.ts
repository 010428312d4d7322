import { declareFaultTests } from "../support/faults.ts";
import { test } from "../support/lite.ts";
import { declareProtocolTests } from "../support/protocol.ts";

declareProtocolTests(test);
declareFaultTests(test);

test("50 restarts leave two workers", async ({ kernel, lab }) => {
  for (let turn = 0; turn < 50; turn++) await kernel.restart();
  test.expect((await kernel.run("1")).result).toBe("1");
  await test.expect.poll(() => lab.workers().length).toBe(2);
});
