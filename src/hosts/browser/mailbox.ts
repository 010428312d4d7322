/**
 * A worker can only block on a synchronous request. For `prompt()`, it sends one that JupyterLite's service worker
 * hands to the page, which collects the answer from here.
 */
import { messageOf } from "../../common/errors.ts";

export interface AnswerRoute {
  url: string;
  /** Tells the service worker which tab is meant. */
  browsingContextId: string;
  kernel: string;
}

export type Collected = { value: string } | { error: string } | { pending: true };

/** Browsers end a service worker that holds a request for minutes, so the runtime is told to ask again. */
const HOLD_MS = 15_000;
const RETRY_MS = 20;

export class Mailbox {
  #answer: { id: string; settled: Promise<Collected> } | undefined;

  put(id: string, answer: Promise<string>): void {
    const settled = answer.then(
      (value) => ({ value }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    this.#answer = { id, settled };
  }

  collect(id: string): Promise<Collected> {
    // The runtime's request may come before `put` has its question. It is then told to ask again shortly.
    const settled = this.#answer?.id === id ? [this.#answer.settled] : [];
    const later = new Promise<Collected>((resolve) =>
      setTimeout(resolve, settled.length > 0 ? HOLD_MS : RETRY_MS, { pending: true }),
    );
    return Promise.race([...settled, later]);
  }
}

function request(route: AnswerRoute, id: string): Collected | undefined {
  try {
    const xhr = new XMLHttpRequest();
    xhr.open("POST", route.url, false);
    xhr.send(JSON.stringify({ browsingContextId: route.browsingContextId, data: { kernel: route.kernel, id } }));
    return xhr.status === 200 ? (JSON.parse(xhr.responseText) as Collected) : undefined;
  } catch {
    return undefined;
  }
}

/** False where service workers are turned off, as in some private windows. */
export function isOpen(route: AnswerRoute | undefined): route is AnswerRoute {
  return route !== undefined && request(route, "") !== undefined;
}

/** Blocks until the question with this id has been answered. */
export function receiveByMailbox(route: AnswerRoute, id: string): string {
  for (;;) {
    const collected = request(route, id) ?? { error: "JupyterLite's service worker stopped answering" };
    if ("error" in collected) throw new Error(collected.error);
    if ("value" in collected) return collected.value;
  }
}
