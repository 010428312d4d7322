import { expect } from "@playwright/test";

/** Speaks the Debug Adapter Protocol to a kernel, as a front end does. */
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
