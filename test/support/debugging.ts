// Debugging runs as a front end makes them, on any client.
import { expect } from "@playwright/test";
import { DebugClient, valuesOf } from "./debug-client.ts";

const lines = (...all) => all.join("\n");

export function declareDebuggingTests(test) {
  test("variables show, open in pages, and run none of the user's code", async ({ kernel }) => {
    await kernel.run(`let ran = 0
      const trap = new Proxy({}, new Proxy({}, { get: () => void ran++ }))
      class Box { size = 2; get [Symbol.toStringTag]() { return String(ran++) } }
      const sly = { get secret() { return ran++ }, trap, heir: Object.create(trap), box: new Box(), when: new Date(0) }
      const long = Array.from({ length: 25000 }, (_, n) => ({ n })), byName = new Map([["a", [1]]]), text = "x".repeat(999)
      const picture = Uint8Array.from("\\x89PNG", (letter) => letter.charCodeAt(0)), traps = [trap]`);
    const debug = await DebugClient.attach(kernel);
    const globals = await debug.globals();
    expect(valuesOf(Object.values(globals))).toMatchObject({
      Box: "class Box",
      byName: 'Map(1) {"a" => Array(1)}',
      long: "Array(25000) [{…}, {…}, {…}, {…}, {…}, …]",
      text: `"${"x".repeat(100)}…"`,
      trap: "Proxy",
    });
    expect(valuesOf(await debug.open(globals.sly))).toEqual({
      secret: "(getter)",
      trap: "Proxy",
      heir: "{}",
      box: "Box { size: 2 }",
      when: "1970-01-01T00:00:00.000Z",
    });
    expect(valuesOf(await debug.open(globals.byName))).toEqual({ '"a"': "Array(1) [1]" });

    const ranges = await debug.open(globals.long);
    expect(ranges.map(({ name }) => name)).toEqual(["[0 … 9999]", "[10000 … 19999]", "[20000 … 24999]"]);
    const page = await debug.open((await debug.open(ranges[2])).at(-1));
    expect([page.length, page[99].name, page[99].value]).toEqual([100, "24999", "{ n: 24999 }"]);
    expect(valuesOf(await debug.open(globals.long, { start: 7, count: 1 }))).toEqual({ 7: "{ n: 7 }" });

    const rich = async (variableName) => (await debug.ask("richInspectVariables", { variableName })).data;
    expect((await rich("long"))["text/html"]).toContain("25,000 rows");
    expect(await rich("picture")).toHaveProperty("image/png");
    for (const name of ["trap", "traps", "sly"]) expect(await rich(name)).toHaveProperty("text/plain");
    expect((await kernel.run("ran")).result).toBe("0");
  });

  test("a breakpoint pauses, with the user's stack, each frame's locals and evaluation", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    const functions = lines(
      "function inner(n: number) {",
      "  let twice = n * 2",
      "",
      "  return twice",
      "}",
      "const outer = (list: number[], rate = 10) => {",
      "  const label = 'sum'",
      "  return list.map((each) => inner(each) * rate)",
      "}",
    );
    expect(await debug.breakIn(functions, 3)).toMatchObject([{ verified: true, line: 4 }]);
    await kernel.run(functions);
    expect(await debug.pauseIn("const base = 3\nouter([base])")).toMatchObject({ reason: "breakpoint" });
    expect(await debug.stack()).toEqual(["inner In[1]:4", "(anonymous) In[1]:8", "outer In[1]:8", "In[2] In[2]:2"]);
    expect(await debug.scope("Locals")).toEqual({ n: "3", twice: "6" });
    expect(await debug.scope("Closure", 2)).toEqual({ rate: "10" });
    expect(await debug.scope("Locals", 3)).toEqual({ label: '"sum"', list: "Array(1) [3]", rate: "10" });
    expect(await debug.evaluate("inner(twice as number) + base")).toBe("15");
    expect(await debug.evaluate("label + rate", 3)).toBe('"sum10"');
    expect((await debug.send("evaluate", { expression: "nope", frameId: 1 })).message).toContain("nope is not defined");
    expect((await kernel.ask("complete_request", { code: "oute", cursor_pos: 4 })).matches).toContain("outer");
    await debug.evaluate("twice = 7");
    expect((await debug.finish()).result).toBe("[ 70 ]");
  });

  test("steps go over, into and out, also across await", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    await debug.pauseIn(
      lines(
        "function add(a: number) {",
        "  const b = a + 1",
        "  return b",
        "}",
        "async function slow(n: number) {",
        "  await new Promise((done) => setTimeout(done, 60))",
        "  return add(n)",
        "}",
        "const timer = setInterval(() => add(0), 5); let total = 0",
        "debugger",
        "total += add(1)",
        "total += await slow(5)",
        "total += await slow(6)",
        "clearInterval(timer); total",
      ),
    );
    const where = async (command) =>
      (await debug.step(command)).map((frame) => frame.replace(/ In\[1\]/, "")).join(" < ");
    for (const [command, expected] of [
      ["next", "In[1]:11"],
      ["stepIn", "add:2 < In[1]:11"],
      ["stepOut", "In[1]:12"],
      ["stepIn", "slow:6 < In[1]:12"],
      ["next", "slow:7 < In[1]:12"],
      ["stepIn", "add:2 < slow:7 < In[1]:12"],
      ["next", "add:3 < slow:7 < In[1]:12"],
      ["next", "In[1]:13"],
      ["next", "In[1]:14"],
    ]) {
      expect(await where(command), command).toBe(expected);
    }
    expect((await debug.finish()).result).toBe("15");
  });

  test("the switch changes no identity, and earlier functions pause however they are called", async ({ kernel }) => {
    const earlier = lines(
      "function tally({ by } = { by: ++defaults }, ...rest: number[]) {",
      "  return (tally.calls += by + rest.length) }",
      "tally.calls = 0; let defaults = 0",
      "const viaOld = () => tally()",
      "class Vec { x = 1; plus() {",
      "  return new Vec() } }",
      "function counter() { let n = 0; return () => {",
      "  return ++n } }",
      "function count(..._all: number[]) { return arguments.length }",
      "const kept = new Set([tally]), byClass = new Map([[Vec, 1]]), plus = Vec.prototype.plus, text = String(tally)",
      "const isSame = () => kept.has(tally) && byClass.has(Vec) && new Vec().plus === plus && String(tally) === text",
    );
    await kernel.run(earlier);
    const debug = await DebugClient.attach(kernel);
    expect((await kernel.run("isSame()")).result).toBe("true");
    const placed = await debug.breakIn(earlier, 2, 6, 8, 9);
    expect(placed.map(({ message }) => message)).toEqual([
      undefined,
      expect.stringContaining("Run In[1] again, and then the cells that made its instances"),
      expect.stringContaining("Closures that were made before"),
      expect.stringContaining("Run In[1] again."),
    ]);

    await debug.pauseIn(
      "tally()\nfor (const each of kept) each({ by: 10 }, 1, 2)\nviaOld()\ncounter()();\n[isSame(), tally.name, tally.calls, defaults, count(1, 2)]",
    );
    expect(await debug.stack()).toEqual(["tally In[1]:2", "In[3] In[3]:1"]);
    expect(await debug.evaluate("isSame()")).toBe("true");
    expect(await debug.step("continue")).toEqual(["tally In[1]:2", "In[3] In[3]:2"]);
    expect(await debug.scope("Locals")).toEqual({ by: "10", rest: "Array(2) [1, 2]" });
    expect(await debug.step("continue")).toEqual(["tally In[1]:2", "In[3] In[3]:3"]);
    expect((await debug.step("continue"))[0]).toBe("(anonymous) In[1]:8");
    expect((await debug.finish()).result).toBe("[ true, 'tally', 15, 2, 2 ]");

    await debug.breakIn(earlier, 6);
    await kernel.run(earlier);
    await debug.pauseIn("new Vec().plus()");
    expect((await debug.stack())[0]).toBe("Vec.plus In[4]:6");
    await debug.finish();
    await debug.ask("disconnect");
    expect((await kernel.run("isSame()")).result).toBe("true");
  });

  test("a breakpoint in a class that was run again unchanged names the cell to run", async ({ kernel }) => {
    const cell = lines("class Vec { size() {", "  return 1 } }", "function beside() {", "  return 2 }");
    await kernel.run(cell);
    const debug = await DebugClient.attach(kernel);
    // The second time, the class has hooks, but they are those of the cell's earlier text.
    for (const [text, last, next] of [
      [cell, "In[2]", "In[3]"],
      [`${cell}\nbeside()`, "In[5]", "In[6]"],
    ]) {
      await kernel.run(text);
      expect(await debug.breakIn(text, 2, 4)).toMatchObject([
        { verified: false, message: expect.stringContaining(`Run ${last} again`) },
        { verified: true },
      ]);
      expect(await debug.breakIn(text, 2)).toMatchObject([{ verified: false }]);
      await kernel.run(text);
      expect(await debug.breakIn(text, 2)).toMatchObject([{ verified: true }]);
      await debug.pauseIn("new Vec().size()");
      expect((await debug.stack())[0]).toBe(`Vec.size ${next}:2`);
      await debug.finish();
      await debug.breakIn(text);
    }
  });

  test("a step goes into earlier functions of each kind", async ({ kernel }) => {
    await kernel.run("7");
    await kernel.run("const last = () => _");
    await kernel.run(
      lines(
        "async function later(n: number) { await 0",
        "  return typeof display + n }",
        "function* upTo(this: { end: number }) {",
        "  yield this.end }",
        "const twice = <T,>(",
        "  each: T,",
        "): T[] => [each, each]",
        "function halt() { debugger }",
      ),
    );
    await kernel.run("8");
    const debug = await DebugClient.attach(kernel);
    await debug.pauseIn(
      "halt()\nconst a = await later(1)\nconst b = [...upTo.call({ end: 2 })]\nconst c = twice(last());\n[a, ...b, ...c]",
    );
    const places = [(await debug.stack())[0]];
    for (let count = 0; count < 8; count++) places.push((await debug.step("stepIn"))[0]);
    expect(places.map((place) => place.replace(/ In\[\d\]/, ""))).toEqual(
      "halt:8 In[5]:2 later:1 later:2 In[5]:3 upTo:4 In[5]:4 twice:7 In[5]:5".split(" "),
    );
    expect((await debug.finish()).result).toBe("[ 'function1', 2, 7, 7 ]");
  });

  test("a step out of a call that is returned ends in the nearest caller with more to do", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    await debug.pauseIn(
      lines(
        "function leaf() { debugger; return 1 }",
        "function tail() { return leaf() }",
        "function other() { return 2 }",
        "async function rest() {}",
        "async function slow() { await 0; await rest(); debugger; return 4 }",
        "async function slowTail() { return slow() }",
        "let sum = tail() + other()",
        "sum += await slowTail()",
        "sum += [1, 2].map((n) => { if (n < 2) debugger",
        "  return n }).length",
        "sum",
      ),
    );
    expect(await debug.step("stepOut")).toEqual(["In[1] In[1]:8"]);
    expect(await debug.step("continue")).toEqual(["slow In[1]:5", "In[1] In[1]:8"]);
    expect(await debug.step("stepOut")).toEqual(["In[1] In[1]:9"]);
    await debug.step("continue");
    await debug.step("next");
    expect((await debug.step("next"))[0]).toBe("(anonymous) In[1]:9");
    expect((await debug.finish()).result).toBe("9");
  });

  test("a failed evaluation keeps its message", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    await debug.pauseIn("debugger");
    const long = "why ".repeat(50);
    for (const [expression, message] of [
      ["nope", "ReferenceError: nope is not defined"],
      ["1 +", "SyntaxError: Expression expected."],
      [`throw new RangeError("${long}")`, `RangeError: ${long}`],
      [`throw "${long}"`, `"${long}"`],
      ["throw new DOMException('gone', 'AbortError')", "AbortError: gone"],
    ]) {
      const reply = await debug.send("evaluate", { expression, frameId: 1 });
      expect(reply).toMatchObject({ success: false, message, body: { error: { format: message } } });
      const typed = await debug.ask("evaluate", { expression, frameId: 1, context: "repl" });
      expect(typed.result).toBe(`Uncaught ${message}`);
    }
    await debug.finish();
  });

  test("a function with very many variables can be inspected", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    const body = Array.from({ length: 300 }, (_, n) => `  let v${n} = Number(${n})`);
    const code = lines("function wide() {", ...body, "  for (const n of [1, 2]) inner(n)", "  return v299 }");
    await kernel.run(`${code}\nfunction inner(n: number) { debugger }`);
    await debug.pauseIn("wide()");
    expect(await debug.evaluate("v298 + n", 2)).toBe("299");
    await debug.step("continue");
    expect(await debug.scope("Locals", 2)).toMatchObject({ n: "2", v299: "299" });
    expect((await debug.step("stepOut"))[0]).toBe("wide In[1]:303");
    await debug.evaluate("v299 = -1");
    expect((await debug.finish()).result).toBe("-1");
  });

  test("breakpoints work in modules", async ({ start }) => {
    const kernel = await start({
      "pure.ts":
        "const RATE = 3\nexport function scale(n: number): number {\n  const scaled = n * RATE\n  return scaled\n}",
      "count.ts": "let n = 0\nexport const bump = () => {\n  return ++n\n}",
    });
    const imports = "import { scale } from './pure'; import { bump } from './count'; bump()";
    await kernel.run(imports);
    await kernel.run("const kept = new Set([scale])");
    const debug = await DebugClient.attach(kernel);
    const [pure, count] = (await debug.ask("modules")).modules;
    expect((await debug.ask("source", { source: pure })).content).toContain("RATE");
    expect(await debug.breakAt(count.path, 3)).toMatchObject([
      { verified: false, message: expect.stringContaining("Import it again by running In[1]") },
    ]);
    // Only an import that is run while the breakpoint is there evaluates the module anew.
    await debug.breakAt(count.path);
    expect((await kernel.run(`${imports};\n[kept.has(scale), bump()]`)).result).toBe("[ true, 3 ]");

    await debug.breakAt(pure.path, 4);
    await debug.breakAt(count.path, 3);
    const changed = debug.event("breakpoint");
    await debug.pauseIn(imports);
    expect(await debug.scope("Module")).toMatchObject({ n: "0" });
    await debug.finish();
    expect((await changed).breakpoint.verified).toBe(true);
    await debug.pauseIn("scale(2)");
    expect(await debug.stack()).toEqual(["scale pure.ts:4", "In[5] In[5]:1"]);
    expect(await debug.evaluate("scaled + RATE")).toBe("9");
    await debug.finish();
  });

  test("an uncaught error pauses where it was thrown, and a caught one does not", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    await debug.ask("setExceptionBreakpoints", { filters: ["uncaught"] });
    await kernel.run("async function read(rows: any[]) {\n  await 0\n  for (let i = 0; i < 9; i++) rows[i].name\n}");
    expect((await kernel.run("await read([]).catch(() => 'caught')")).result).toBe("'caught'");
    expect(await debug.pauseIn("await read([{}, {}])")).toMatchObject({
      reason: "exception",
      text: expect.stringContaining("TypeError"),
    });
    expect(await debug.stack()).toEqual(["read In[1]:3", "In[3] In[3]:1"]);
    expect(await debug.scope("Locals")).toMatchObject({ i: "2" });
    expect((await debug.finish()).error).toContain("In[1]:3");
  });

  test("busy code can be paused, and stop and restart work while it is", async ({ kernel }) => {
    const debug = await DebugClient.attach(kernel);
    const busy = kernel.next(({ header }) => header.msg_type === "stream");
    const running = kernel.run("let turns = 0; console.log('busy')\nwhile (true) turns++");
    await busy;
    const stopped = debug.event("stopped");
    await debug.ask("pause", { threadId: 1 });
    expect(await stopped).toMatchObject({ reason: "pause" });
    const turns = await debug.evaluate("turns");
    expect((await debug.ask("debugInfo")).stoppedThreads).toEqual([1]);
    await kernel.interrupt();
    expect((await running).reply.ename).toBe("Interrupted");
    expect((await kernel.run("turns")).result).toBe(turns);

    await debug.pauseIn("debugger");
    await kernel.restart();
    expect((await debug.ask("debugInfo")).isStarted).toBe(false);
    expect((await kernel.run("debugger; 1")).result).toBe("1");
  });
}
