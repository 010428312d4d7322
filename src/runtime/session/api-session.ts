import type { PageAddress, Question } from "../../common/contract.ts";
import type { CommEvent, KernelOutput } from "../../common/outputs.ts";
import type { ValueStore } from "../cache/store.ts";
import type { Comm, CommListener, Comms } from "../api/comm-types.ts";
import type { WidgetInputs } from "../changes/widget-inputs.ts";
import type { Formatter } from "../host.ts";
import type { Run, Sink } from "../execution/run.ts";
import type { HeldView } from "./held-views.ts";

export interface TestCase {
  kind: "test" | "bench";
  name: string;
  body(): unknown;
}

export interface CommContents {
  data?: object;
  metadata?: Record<string, unknown>;
  buffers?: readonly (ArrayBuffer | ArrayBufferView)[];
  /** Our own listener, which belongs to no cell and so outlives a stop. */
  listener?: CommListener;
}

/** Our own messages may have metadata. */
export interface OwnComm extends Comm {
  send(data: object, buffers?: CommContents["buffers"], metadata?: CommContents["metadata"]): void;
}

export interface CommRegistry extends Pick<Comms, "accept"> {
  open(target: string, contents: CommContents): OwnComm;
  receive(event: CommEvent): void;
}

/** The way from our scripts in the page back to this runtime. */
export interface PageLine {
  address: PageAddress;
  listen(receive: (message: unknown, reply: (message: object) => void) => void): void;
}

/** What the `tsnb` API needs of the kernel, or of the plain program, that it runs in. */
export interface ApiSession extends Formatter {
  values: ValueStore;
  comms: CommRegistry;
  page: PageLine;
  /** Absent where there are no cells to mark. */
  widgets?: Pick<WidgetInputs, "add"> | undefined;
  /** The cell that the calling code belongs to. */
  run(): Run;
  /** A promise holds back later output, so that all keeps the program's order. */
  emit(output: KernelOutput | Promise<KernelOutput | undefined>, run?: Run): void;
  ask(question: Question): Promise<string>;
  /** Ties a listener to the calling cell, which gets its output and its errors. */
  bind<A extends unknown[]>(listener: (...args: A) => unknown): (...args: A) => void;
  /** Calls user code on behalf of a cell, unless that has been stopped. */
  within<T>(run: Run, action: () => T): T;
  /** Calls `action` with its output going to `sink`, even after it awaits. */
  divert<T>(sink: Sink, action: () => T): T;
  /** Has `release` called when the calling cell runs again, or is deleted. */
  onReplaced(release: () => void): void;
  /** Present where outputs can be explored. `hold` keeps a view for the calling cell, and gives the id to ask by. */
  views?: { hold(view: HeldView): string; isProxy(value: unknown): boolean };
  /** Draws a Vega chart as an SVG, where outputs can be pictures. */
  drawChart?(spec: unknown, isLite: boolean): Promise<string | undefined>;
  addTest(test: TestCase): void;
}

/** On the global object, so that a package with its own copy of `tsnb` reaches the same kernel. */
const KEY = Symbol.for("tsnb.session");
const globals = globalThis as { [KEY]?: ApiSession };

export function provideSession(create: () => ApiSession): void {
  if (!globals[KEY]) Object.defineProperty(globals, KEY, { value: create() });
}

export function session(): ApiSession {
  return globals[KEY] as ApiSession;
}

export function warn(text: string, run?: Run): void {
  session().emit({ kind: "stream", name: "stderr", text: `${text}\n` }, run);
}
