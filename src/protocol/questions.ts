import type { Question } from "../common/contract.ts";
import { abortable } from "../common/deferred.ts";
import type { Composer, Header, Message } from "./messages.ts";
import type { Respond } from "./session.ts";

/** Asks for input over the stdin channel, one question at a time. */
export class Questions {
  readonly #compose: Composer;
  #last: Promise<unknown> = Promise.resolve();
  #open: { id: string; resolve(value: string): void } | undefined;

  constructor(compose: Composer) {
    this.#compose = compose;
  }

  asker(parent: Header, respond: Respond): (question: Question, signal: AbortSignal) => Promise<string> {
    return ({ prompt, password }, signal) => {
      const ask = (): Promise<string> => {
        signal.throwIfAborted();
        const request = this.#compose("stdin", { type: "input_request", content: { prompt, password } }, parent);
        const answer = new Promise<string>((resolve) => (this.#open = { id: request.header.msg_id, resolve }));
        respond(request);
        return abortable(answer, signal);
      };
      return (this.#last = this.#last.then(ask, ask));
    };
  }

  answer({ parent_header: { msg_type, msg_id }, content }: Message): void {
    // Some clients do not say what they answer. Those that do may be answering a question that was withdrawn.
    if (msg_type !== "input_request" || msg_id === this.#open?.id) this.#open?.resolve(String(content.value ?? ""));
  }
}
