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
    // The request can overtake the question.
    const settled = this.#answer?.id === id ? [this.#answer.settled] : [];
    const later = new Promise<Collected>((resolve) =>
      setTimeout(resolve, settled.length > 0 ? HOLD_MS : RETRY_MS, { pending: true }),
    );
    return Promise.race([...settled, later]);
  }
}

/** Blocks until the question that `post` sends has been answered. */
export function awaitAnswer(route: AnswerRoute | undefined, id: string, post: () => void): string {
  const request = (wanted: string): Collected | undefined => {
    try {
      const xhr = new XMLHttpRequest();
      xhr.open("POST", route?.url ?? "", false);
      xhr.send(
        JSON.stringify({ browsingContextId: route?.browsingContextId, data: { kernel: route?.kernel, id: wanted } }),
      );
      return xhr.status === 200 ? (JSON.parse(xhr.responseText) as Collected) : undefined;
    } catch {
      return undefined;
    }
  };
  // Tried first, so that no box is shown that could not be answered.
  let collected = route && request("");
  if (collected) post();
  while (collected && "pending" in collected) collected = request(id);
  if (!collected)
    throw new Error(
      "prompt() and confirm() need JupyterLite's service worker, which this page lacks. Use await input()",
    );
  if ("error" in collected) throw new Error(collected.error);
  return collected.value;
}
