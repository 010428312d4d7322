import type { Origin } from "../common/outputs.ts";
import type { Engine } from "../engine/engine.ts";
import type { HistoryEntry } from "./input-history.ts";
import type { Body, Header } from "./messages.ts";
import type { Questions } from "./questions.ts";

/** What an output must know of the request that caused it. */
export interface Cause {
  header: Header;
  count: number;
  silent: boolean;
}

/** What the handlers of requests may use of their session. */
export interface RequestContext {
  readonly engine: Engine;
  readonly history: HistoryEntry[];
  readonly questions: Questions;
  interrupt(): void;
  publish(body: Body, parent: Partial<Header>): void;
  originOf(cause: Cause): Origin;
}
