import { expect } from "@playwright/test";
import { DebugClient } from "./debug-client.ts";

/** What takes more than a list of cells to show, in any host. */
export function declareFaultTests(test) {
  test("a stop aborts the queued cells", async ({ kernel }) => {
    const cells = [kernel.run("console.log('busy'); for (;;);"), kernel.run("console.log('queued')")];
    await kernel.printed("busy");
    await kernel.interrupt();
    expect((await Promise.all(cells)).map(({ reply }) => reply.ename ?? reply.status)).toEqual([
      "Interrupted",
      "aborted",
    ]);
  });

  test("what guards cannot reach is reported, and a second stop replaces the runtime", async ({ start }) => {
    const kernel = await start({ "two.ts": "export const two = 2" });
    await kernel.run(
      "import { two } from './two'; const rows = [1], knob = slider(); function twice(n: number) { return n * two }",
    );
    const stuck = kernel.run("console.log('busy'); /(a+)+b/.test('a'.repeat(60))");
    await kernel.printed("busy");
    await Promise.all([kernel.printed("Stop again"), kernel.interrupt()]);
    await kernel.interrupt();
    const { reply, kinds } = await stuck;
    expect([reply.ename, reply.evalue]).toEqual([
      "Interrupted",
      expect.stringContaining("lost: rows (In[1]), knob (In[1])."),
    ]);
    expect(kinds).toContain("comm_close");
    expect((await kernel.run("twice(2)")).text.trim()).toBe("4");
  });

  test("late output and errors go to the cell that caused them", async ({ kernel }) => {
    const first = await kernel.run(`const gate = Promise.withResolvers<void>(), last = Promise.withResolvers<void>()
      let isOpen = false
      void (async () => { await gate.promise; console.log('awaited'); throw new Error('rejected') })()
      void gate.promise.then(() => console.log('then'))
      const timer = setInterval(() => { if (isOpen) { clearInterval(timer); throw new Error('thrown') } }, 10)
      comms.accept('end', () => last.resolve())`);
    const reported = Promise.all([kernel.printed("rejected"), kernel.printed("thrown")]);
    const second = kernel.run("isOpen = true; gate.resolve(); await last.promise; console.log('own')");
    await reported;
    await kernel.request("comm_open", { comm_id: "c", target_name: "end", data: {} });
    expect((await second).text.trim()).toBe("own");
    const { msg_id } = first.messages[0].parent_header;
    const late = kernel.received
      .filter(({ parent_header }) => parent_header.msg_id === msg_id)
      .map(({ content }) => content.text);
    for (const word of ["awaited", "rejected", "then", "thrown"]) expect(late.join()).toContain(word);
  });

  for (const isDebugged of [false, true]) {
    test(`a stop ends a timer that spins, and the cell behind it${isDebugged ? ", with the debugger on" : ""}`, async ({
      kernel,
    }) => {
      if (isDebugged) await DebugClient.attach(kernel);
      const busy = kernel.printed("busy");
      await kernel.run(
        "const kept = 1; comms.accept('spin', () => void setTimeout(() => { console.log('busy'); for (;;); }))",
      );
      await kernel.request("comm_open", { comm_id: "c", target_name: "spin", data: {} });
      await busy;
      const [taken, cell] = [kernel.next(({ content }) => content.code), kernel.run("await new Promise(() => {})")];
      await taken;
      // It is answered once the engine has nothing else to do for that cell.
      await kernel.ask("is_complete_request", { code: "1" });
      await kernel.interrupt();
      expect((await cell).reply.ename).toBe("Interrupted");
      expect((await kernel.run("kept")).result).toBe("1");
    });
  }

  test("an endless printing loop is held back, and stops", async ({ kernel }) => {
    const cell = kernel.run("let made = 0; for (;;) console.log('x'.repeat(99), ++made)");
    await kernel.printed(" 15000\n");
    await kernel.interrupt();
    const lines = (await cell).stream("stdout").trimEnd().split("\n");
    expect(lines.every((line, index) => line.endsWith(` ${index + 1}`))).toBe(true);
    // Unchecked, the loop would be millions of lines ahead.
    expect(Number((await kernel.run("made")).result)).toBeLessThan(60_000);
  });

  test("a cell past a limit is refused, and the kernel goes on", async ({ kernel }) => {
    expect((await kernel.run(`"${"x".repeat(2e6)}"`)).reply.evalue).toContain("2,000,000 characters");
    expect((await kernel.run(`${"[".repeat(201)}${"]".repeat(201)}`)).reply.evalue).toContain("200 deep");
    expect((await kernel.run("(".repeat(1e5))).reply.ename).toBe("LimitError");
    expect((await kernel.run(`${"- ".repeat(1e5)}1`)).reply.ename).toBe("LimitError");
    expect((await kernel.run(`${"[".repeat(200)}${"]".repeat(200)}.length`)).result).toBe("1");
    expect((await kernel.run(`1${" + 1".repeat(999)}`)).result).toBe("1000");
  });

  test("comms go both ways with buffers, and an unknown target is closed", async ({ kernel }) => {
    await kernel.run(
      "comms.accept('echo', (comm) => comm.on('message', (data, [bytes]) => comm.send(data, [bytes.reverse()])))",
    );
    await kernel.request("comm_open", { comm_id: "c", target_name: "echo", data: {} });
    const echo = kernel.next(({ header }) => header.msg_type === "comm_msg");
    await kernel.request("comm_msg", { comm_id: "c", data: { n: 1 } }, { buffers: [[1, 2]] });
    expect([(await echo).content, [...(await echo).buffers[0]]]).toEqual([{ comm_id: "c", data: { n: 1 } }, [2, 1]]);

    expect((await kernel.request("comm_open", { comm_id: "d", target_name: "nobody", data: {} })).kinds).toEqual([
      "comm_close",
    ]);
    await kernel.run("comms.open('mine')");
    expect(Object.keys((await kernel.ask("comm_info_request")).comms)).toHaveLength(2);
    expect((await kernel.ask("comm_info_request", { target_name: "echo" })).comms).toEqual({
      c: { target_name: "echo" },
    });
  });
}
