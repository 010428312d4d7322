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
    const failing = "await input(); throw 1";
    for (const [stop_on_error, second] of [
      [true, "aborted"],
      [false, "ok"],
    ]) {
      const asked = kernel.next(({ channel }) => channel === "stdin");
      const cells = [kernel.run(failing, { stop_on_error, stdin: [] }), kernel.run("2")];
      // Requests arrive in order, so with this answer the second cell is in the queue.
      await kernel.ask("kernel_info_request");
      kernel.post("input_reply", { status: "ok", value: "" }, { channel: "stdin", parent: (await asked).header });
      const outcomes = await Promise.all(cells);
      expect(outcomes.map(({ reply }) => reply.status)).toEqual(["error", second]);
      expect((await kernel.run("3")).result).toBe("3");
    }
  });

  test("the editor's help answers while a cell is busy, with kinds and Markdown", async ({ kernel }) => {
    await kernel.run("const words = ['a']");
    void kernel.run("console.log('busy'); for (;;);");
    await kernel.next(({ content }) => content.text === "busy\n");
    const { metadata } = await kernel.ask("complete_request", { code: "words.fla", cursor_pos: 9 });
    expect(metadata._jupyter_types_experimental[0]).toEqual({ text: "flat", type: "function", start: 6, end: 9 });
    const { data } = await kernel.ask("inspect_request", { code: "words", cursor_pos: 1 });
    expect(data["text/markdown"]).toBe("```typescript\nconst words: string[]\n```");
  });

  test("files in UTF-16 are read like any others", async ({ start }) => {
    const little = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
    const kernel = await start({
      "tsconfig.json": little('{\r\n"compilerOptions": { "noImplicitAny": true } }'),
      "wide.ts": little("export const name = 'é'\r\n").swap16(),
      "legacy.ts": Buffer.from("\nexport const name = 'é'", "latin1"),
    });
    expect((await kernel.run("function f(a) {}")).error).toContain("TS7006");
    expect((await kernel.run("import { name } from './wide'\nname")).result).toBe("'é'");
    expect((await kernel.run("import './legacy'")).text).toContain("legacy.ts:2 has a character that is not UTF-8");
  });

  test("a bad request gets an error and an idle", async ({ kernel }) => {
    expect((await kernel.ask("execute_request", { code: 5 })).evalue).toContain('"code"');
    expect((await kernel.ask("dance_request")).evalue).toContain("dance_request");
    expect((await kernel.run("1")).result).toBe("1");
  });
}
