import { expect } from "@playwright/test";

/** What a kernel owes a front end, on any transport. */
export function declareProtocolTests(test) {
  test("kernel_info describes the language", async ({ kernel }) => {
    expect(await kernel.ask("kernel_info_request")).toMatchObject({
      status: "ok",
      protocol_version: "5.4",
      language_info: { name: "typescript", file_extension: ".ts" },
    });
    expect(await kernel.ask("comm_info_request")).toEqual({ status: "ok", comms: {} });
  });

  test("silent and unstored cells leave the count and the history alone", async ({ kernel }) => {
    await kernel.run("const a = 1; a");
    const silent = await kernel.run("console.log('hush'); const b = 2; b", { silent: true });
    expect(silent.messages.map(({ header }) => header.msg_type)).toEqual(["status", "status"]);
    const unstored = await kernel.run("a + b", { store_history: false });
    expect([unstored.result, unstored.reply.execution_count]).toEqual(["3", 1]);
    await kernel.run("a * 5");

    const history = async (query) => (await kernel.ask("history_request", { raw: true, ...query })).history;
    expect(await history({ hist_access_type: "tail", n: 1, output: true })).toEqual([[1, 2, ["a * 5", "5"]]]);
    expect(await history({ hist_access_type: "range", start: 1, stop: 2 })).toEqual([[1, 1, "const a = 1; a"]]);
    expect(await history({ hist_access_type: "search", pattern: "c?nst*a" })).toEqual([[1, 1, "const a = 1; a"]]);
  });

  test("user expressions are answered one by one", async ({ kernel }) => {
    const { reply, kinds } = await kernel.run("const n = 4", { user_expressions: { good: "n * 2", bad: "n.nope" } });
    expect(reply.user_expressions).toMatchObject({
      good: { status: "ok", data: { "text/plain": "8" } },
      bad: { status: "error", ename: "CompileError" },
    });
    expect(kinds).toEqual([]);
  });

  test("an error aborts the queued cells only with stop_on_error", async ({ kernel }) => {
    const failing = "await new Promise(r => setTimeout(r, 500)); throw 1";
    for (const [stop_on_error, second] of [
      [true, "aborted"],
      [false, "ok"],
    ]) {
      const outcomes = await Promise.all([kernel.run(failing, { stop_on_error }), kernel.run("2")]);
      expect(outcomes.map(({ reply }) => reply.status)).toEqual(["error", second]);
      expect((await kernel.run("3")).result).toBe("3");
    }
  });

  test("a bad request gets an error and an idle", async ({ kernel }) => {
    expect((await kernel.ask("execute_request", { code: 5 })).evalue).toContain('"code"');
    expect((await kernel.ask("dance_request")).evalue).toContain("dance_request");
    expect((await kernel.run("1")).result).toBe("1");
  });
}
