import { declareDebuggingTests } from "../support/debugging.ts";
import { declareFaultTests } from "../support/faults.ts";
import { test } from "../support/lite.ts";
import { declareProtocolTests } from "../support/protocol.ts";

declareProtocolTests(test);
declareFaultTests(test);
declareDebuggingTests(test);

test("50 restarts leave no worker behind", async ({ kernel, browser }) => {
  // The browser's own list: Playwright's can miss the end of a worker that had hardly begun.
  const devtools = await browser.newBrowserCDPSession();
  const workers = async () =>
    (await devtools.send("Target.getTargets")).targetInfos.filter(({ type }) => type === "worker").length;
  await kernel.run("1");
  const before = await workers();
  test.expect(before).toBeGreaterThanOrEqual(2);
  for (let turn = 0; turn < 50; turn++) {
    await kernel.restart();
    // Most restarts come while the runtime is still starting. This waits until it is up.
    if (turn % 5 === 4) await kernel.run("%env");
  }
  test.expect((await kernel.run("6 * 7")).result).toBe("42");
  await test.expect.poll(workers).toBe(before);
});
