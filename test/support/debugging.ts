// Debugging runs as a front end makes them, on any client.
import { expect } from "@playwright/test";

export class DebugClient {
  constructor(kernel) {
    this.kernel = kernel;
    this.seq = 0;
  }

  static async attach(kernel) {
    const debug = new DebugClient(kernel);
    await debug.ask("initialize");
    await debug.ask("attach");
    return debug;
  }

  async send(command, args = {}) {
    const content = { type: "request", seq: ++this.seq, command, arguments: args };
    return (await this.kernel.request("debug_request", content, { channel: "control" })).reply;
  }

  async ask(command, args) {
    const reply = await this.send(command, args);
    expect(reply.success, `${command}: ${reply.message}`).toBe(true);
    return reply.body;
  }

  async event(name) {
    const fits = ({ header, content }) => header.msg_type === "debug_event" && content.event === name;
    return (await this.kernel.next(fits)).content.body;
  }

  async breakIn(code, ...lines) {
    return this.breakAt((await this.ask("dumpCell", { code })).sourcePath, ...lines);
  }

  async breakAt(path, ...lines) {
    return (await this.ask("setBreakpoints", { source: { path }, breakpoints: lines.map((line) => ({ line })) }))
      .breakpoints;
  }

  /** Starts a cell, and waits until it pauses. Its outcome is then in `running`. */
  async pauseIn(code) {
    const stopped = this.event("stopped");
    this.running = this.kernel.run(code);
    const ended = this.running.then((outcome) => ({ ended: outcome.text }));
    const first = await Promise.race([stopped, ended]);
    expect(first).not.toHaveProperty("ended");
    return first;
  }

  /** Resumes, and gives the stack at the next pause. */
  async step(command) {
    const stopped = this.event("stopped");
    await this.ask(command, { threadId: 1 });
    expect(await Promise.race([stopped, this.running.then(() => "ended")])).not.toBe("ended");
    return this.stack();
  }

  async finish() {
    await this.ask("continue", { threadId: 1 });
    return this.running;
  }

  /** Each frame as `name source:line`. */
  async stack() {
    const { stackFrames } = await this.ask("stackTrace", { threadId: 1 });
    return stackFrames.map(({ name, source, line }) => `${name} ${source.name}:${line}`);
  }

  async open({ variablesReference }, more) {
    return (await this.ask("variables", { variablesReference, ...more })).variables;
  }

  async scope(name, frameId = 1) {
    const { scopes } = await this.ask("scopes", { frameId });
    return valuesOf(await this.open(scopes.find((scope) => scope.name === name)));
  }

  async evaluate(expression, frameId = 1) {
    return (await this.ask("evaluate", { expression, frameId })).result;
  }

  async globals() {
    return Object.fromEntries((await this.ask("inspectVariables")).variables.map((each) => [each.name, each]));
  }
}

export const valuesOf = (variables) => Object.fromEntries(variables.map(({ name, value }) => [name, value]));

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

  test("code from before the debugger pauses with nothing lost, or says why not", async ({ kernel }) => {
    const earlier = lines(
      "function tally() { return ++tally.calls }",
      "tally.calls = 0",
      "class Vec { static made = 0",
      "  constructor(public x: number) { Vec.made++ }",
      "  plus(other: Vec) { return new Vec(this.x + other.x) } }",
      "function counter() { let n = 0; return () => {",
      "  return ++n } }",
      "class Safe { #code = 1; open() { return this.#code } }",
      "const one = new Vec(1), next = counter(); tally(); console.log('ran')",
    );
    await kernel.run(earlier);
    const debug = await DebugClient.attach(kernel);
    const placed = await debug.breakIn(earlier, 1, 4, 5, 7, 8);
    expect(placed.map(({ verified }) => verified)).toEqual([true, true, true, false, false]);
    expect(placed[3].message).toContain("Closures that were made before");

    await debug.pauseIn(
      "tally()\nconst two = one.plus(one);\n[tally.calls, Vec.made, two instanceof Vec, one instanceof Vec, next()]",
    );
    expect(await debug.stack()).toEqual(["tally In[1]:1", "In[2] In[2]:1"]);
    expect(await debug.step("continue")).toEqual(["Vec.plus In[1]:5", "In[2] In[2]:2"]);
    expect(await debug.evaluate("this.x")).toBe("1");
    expect((await debug.step("continue"))[0]).toBe("new Vec In[1]:4");
    const outcome = await debug.finish();
    expect([outcome.result, outcome.stream("stdout")]).toEqual(["[ 2, 2, true, true, 1 ]", ""]);

    await debug.ask("disconnect");
    expect((await kernel.run("[tally(), new Vec(1).constructor === Vec]")).result).toBe("[ 3, true ]");
  });

  test("breakpoints work in modules", async ({ start }) => {
    const kernel = await start({
      "pure.ts":
        "const RATE = 3\nexport function scale(n: number): number {\n  const scaled = n * RATE\n  return scaled\n}",
      "count.ts": "let n = 0\nexport const bump = () => {\n  return ++n\n}",
    });
    await kernel.run("import { scale } from './pure'; import { bump } from './count'; bump()");
    const debug = await DebugClient.attach(kernel);
    const [pure, count] = (await debug.ask("modules")).modules;
    expect((await debug.ask("source", { source: pure })).content).toContain("RATE");
    expect(await debug.breakAt(pure.path, 4)).toMatchObject([{ verified: true }]);
    expect(await debug.breakAt(count.path, 3)).toMatchObject([
      { verified: false, message: expect.stringContaining("Import it again") },
    ]);

    await debug.pauseIn("scale(bump())");
    expect(await debug.stack()).toEqual(["scale pure.ts:4", "In[2] In[2]:1"]);
    expect(await debug.evaluate("scaled + RATE")).toBe("9");
    await debug.finish();
    const changed = debug.event("breakpoint");
    await debug.pauseIn("import { bump } from './count'; bump()");
    expect(await debug.scope("Module")).toMatchObject({ n: "0" });
    await debug.finish();
    expect((await changed).breakpoint.verified).toBe(true);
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
