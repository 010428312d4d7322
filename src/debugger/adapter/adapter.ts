import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import ts from "typescript";
import type { ModuleRecord } from "../../common/contract.ts";
import { sleep } from "../../common/deferred.ts";
import { messageOf } from "../../common/errors.ts";
import type { Section, Version } from "../../state/model.ts";
import { pathOfCell } from "../cell-paths.ts";
import { addHooks } from "../hooks/add-hooks.ts";
import type { Pause, Report, Resumption, Variable } from "../orders.ts";
import type { AddHooks, DebugTarget } from "../target.ts";
import { AgentLine } from "./agent-line.ts";
import { Breakpoints } from "./breakpoints.ts";
import { DebugSources } from "./debug-sources.ts";
import { EarlierCode } from "./earlier-code.ts";

export type SendEvent = (event: string, body: object) => void;

const THREAD = { id: 1, name: "Cells" };
const UNCAUGHT = "uncaught";
/** How long a request waits for a runtime that may be stuck where it cannot look for orders. */
const ANSWER_WAIT_MS = 2000;

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsModulesRequest: true,
  exceptionBreakpointFilters: [
    { filter: UNCAUGHT, label: "Uncaught errors", description: "Pause on an error that nothing catches" },
  ],
};

/** The debugger's half in the engine. It speaks the Debug Adapter Protocol, with Jupyter's additions. */
export class Adapter {
  readonly line: AgentLine;
  readonly #target: DebugTarget;
  readonly #send: SendEvent;
  readonly #sources: DebugSources;
  readonly #earlier: EarlierCode;
  readonly #breakpoints: Breakpoints;
  #isOn = false;
  #pausesOnUncaught = false;
  /** Why code cannot pause in this host. */
  #obstacle: string | undefined;
  #pause: Pause | undefined;
  #globals: Variable[] = [];
  #sites = 0;

  constructor(target: DebugTarget, send: SendEvent) {
    this.#target = target;
    this.#send = send;
    this.line = new AgentLine(target.send);
    this.#sources = new DebugSources(target);
    this.#earlier = new EarlierCode(target, this.#sources, (path, name) => this.hooksFor(path, name));
    this.#breakpoints = new Breakpoints((path, site) => this.#obstacle ?? this.#earlier.obstacleAt(path, site));
  }

  async answer(command: string, args: object): Promise<object | void> {
    if (!Object.hasOwn(this.#requests, command)) throw new Error(`tsnb's debugger does not handle "${command}"`);
    return this.#requests[command]?.(args as never);
  }

  info(): object {
    const breakpoints = Object.entries(this.#breakpoints.lines()).map(([source, lines]) => ({
      source,
      breakpoints: lines.map((line) => ({ line })),
    }));
    return { isStarted: this.#isOn, breakpoints, stoppedThreads: this.#pause ? [THREAD.id] : [] };
  }

  hooksFor(path: string, copyName?: string): AddHooks | undefined {
    const reserve = (count: number): number => (this.#sites += count) - count;
    return this.#isOn ? (context) => addHooks(context, { path, reserve, copyName }) : undefined;
  }

  hooksForCell(section: Section): AddHooks | undefined {
    this.#earlier.noteRun(section, this.#isOn);
    return this.hooksFor(pathOfCell(section.source.text));
  }

  /** Whether an import is to evaluate a module anew, since a breakpoint in it could not pause otherwise. */
  needsHooks(module: ModuleRecord): boolean {
    return module.kind === "local" && !module.script.debug && module.id in this.#breakpoints.lines();
  }

  mustRedeclare({ declared, section }: Version, cellText: string): boolean {
    const lines = this.#breakpoints.lines();
    return declared.hasValue && [section.source.text, cellText].some((text) => pathOfCell(text) in lines);
  }

  /** After each cell, which may have brought a breakpoint within reach. */
  review(): void {
    for (const breakpoint of this.#breakpoints.verify()) this.#send("breakpoint", { reason: "changed", breakpoint });
  }

  receive(report: Report): void {
    if (report.kind === "done") this.line.settle(report);
    else if (report.kind === "globals") this.#globals = report.variables;
    else if (report.kind === "needsCopy") this.line.tell("supplyCopy", { ...report, copy: this.#earlier.copy(report) });
    else {
      const { reason, text } = (this.#pause = report.pause);
      // It may have paused while the order to turn off was on its way.
      if (!this.#isOn) return this.resume("continue");
      this.#send("stopped", { reason, text, description: text, threadId: THREAD.id, allThreadsStopped: true });
    }
  }

  resume(how: Resumption): void {
    if (!this.#pause) return;
    this.line.tell("resume", how);
    this.#endPause();
  }

  /** The runtime is gone. */
  noteLoss(reason: string): void {
    this.line.abandon(reason);
    this.#globals = [];
    if (this.#pause) this.#endPause();
  }

  /** Tells the agent how things stand, as a new runtime also needs. */
  async configure(): Promise<void> {
    const settings = {
      isOn: this.#isOn,
      breakpoints: this.#breakpoints.lines(),
      watched: this.#isOn ? this.#earlier.watched(this.#breakpoints.sites()) : [],
      pausesOnUncaught: this.#pausesOnUncaught,
    };
    const configured = this.line.order("configure", settings).then((obstacle) => (this.#obstacle = obstacle));
    await waitBriefly(configured);
  }

  #endPause(): void {
    this.#pause = undefined;
    this.#send("continued", { threadId: THREAD.id, allThreadsContinued: true });
  }

  #paused(): Pause {
    if (!this.#pause) throw new Error("The code is not paused");
    return this.#pause;
  }

  #step(how: Resumption): object {
    this.#paused();
    this.resume(how);
    return { allThreadsContinued: true };
  }

  readonly #requests: Record<string, (args: never) => object | void | Promise<object | void>> = {
    initialize: () => CAPABILITIES,
    attach: async () => {
      this.#isOn = true;
      await this.configure();
      this.#send("initialized", {});
      if (this.#obstacle) this.#send("output", { category: "important", output: `${this.#obstacle}\n` });
    },
    configurationDone: () => {},
    disconnect: () => {
      this.#isOn = this.#pausesOnUncaught = false;
      this.#breakpoints.clear();
      void this.configure();
      this.resume("continue");
      this.#send("terminated", {});
    },
    threads: () => ({ threads: [THREAD] }),

    dumpCell: ({ code }: { code: string }) => ({ sourcePath: this.#sources.dump(String(code)) }),
    source: async ({ source }: Dap.SourceArguments) => ({
      content: await this.#sources.textOf(pathOf(source)),
      mimeType: "text/typescript",
    }),
    modules: () => {
      const modules = this.#target.modules().map(({ path, label }) => ({ id: path, name: label, path }));
      return { modules, totalModules: modules.length };
    },
    setBreakpoints: async ({ source, breakpoints = [] }: Dap.SetBreakpointsArguments) => {
      const path = pathOf(source);
      const code = await this.#sources.codeOf(path).catch(() => undefined);
      const placed = this.#breakpoints.set(
        this.#sources.describe(path),
        breakpoints.map(({ line }) => line),
        code,
      );
      await this.configure();
      this.#breakpoints.verify([path]);
      return { breakpoints: placed };
    },
    setExceptionBreakpoints: async ({ filters = [] }: Partial<Dap.SetExceptionBreakpointsArguments>) => {
      this.#pausesOnUncaught = filters.includes(UNCAUGHT);
      await this.configure();
    },

    pause: () => {
      if (this.#obstacle) throw new Error(this.#obstacle);
      if (!this.#pause) this.line.tell("pause", undefined);
    },
    continue: () => this.#step("continue"),
    next: () => this.#step("over"),
    stepIn: () => this.#step("in"),
    stepOut: () => this.#step("out"),
    stackTrace: ({ startFrame = 0, levels }: Dap.StackTraceArguments) => {
      const all = (this.#pause?.frames ?? []).map(({ path, name, ...frame }) => {
        const source = this.#sources.describe(path);
        return { ...frame, source, name: name || source.name };
      });
      return { stackFrames: all.slice(startFrame, levels ? startFrame + levels : undefined), totalFrames: all.length };
    },
    exceptionInfo: () => ({ exceptionId: this.#paused().text ?? "", breakMode: "unhandled" }),

    scopes: async ({ frameId }: Dap.ScopesArguments) => ({ scopes: await this.line.order("scopes", frameId) }),
    variables: async (request: Dap.VariablesArguments) => ({ variables: await this.line.order("variables", request) }),
    // JupyterLab asks after each output. A running cell is not interrupted for that: the last list is given again.
    inspectVariables: async () => {
      if (this.#pause || !this.#target.isRunning()) {
        await waitBriefly(this.line.order("globals", undefined).then((variables) => (this.#globals = variables)));
      }
      return { variables: this.#globals };
    },
    richInspectVariables: ({ variableName: name, frameId: frame }: { variableName: string; frameId?: number }) =>
      this.line.order("render", { name, frame: frame || undefined }),
    evaluate: async ({ expression, frameId, context }: Dap.EvaluateArguments) => {
      try {
        const request = { code: toJavaScript(expression), frame: frameId || undefined };
        const { value, variablesReference } = await this.line.order("evaluate", request);
        return { result: value, variablesReference };
      } catch (error) {
        // Of a request that has failed, JupyterLab's console only says "Evaluation resulted in an error".
        if (context !== "repl") throw error;
        return { result: `Uncaught ${messageOf(error)}`, variablesReference: 0 };
      }
    },
  };
}

function pathOf(source: Dap.Source | undefined): string {
  if (typeof source?.path !== "string") throw new Error("The request names no source");
  return source.path;
}

/** Waits for something, but not for long, and not to hear of its failure. */
function waitBriefly(work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work.catch(() => {}), sleep(ANSWER_WAIT_MS)]);
}

function toJavaScript(expression: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, alwaysStrict: false };
  const code = /^\s*\{[^]*\}\s*$/.test(expression) ? `(${expression})` : expression;
  const { outputText, diagnostics: [fault] = [] } = ts.transpileModule(code, {
    compilerOptions,
    reportDiagnostics: true,
  });
  if (fault?.file) throw new Error(`SyntaxError: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
  return outputText.replace(/^"use strict";/, "");
}
