import type { Question } from "../common/contract.ts";
import { abortable, type Deferred, deferred } from "../common/deferred.ts";
import { UserError } from "../common/errors.ts";
import { createQueue } from "../common/queue.ts";
import type { Composer, Header, Message, Respond } from "./messages.ts";

/** Asks for input over the stdin channel, one question at a time. */
export class Questions {
  readonly #compose: Composer;
  readonly #inTurn = createQueue();
  #open: ({ id: string } & Deferred<string>) | undefined;

  constructor(compose: Composer) {
    this.#compose = compose;
  }

  asker(parent: Header, respond: Respond): (question: Question, signal: AbortSignal) => Promise<string> {
    return ({ prompt, password }, signal) => {
      const ask = (): Promise<string> => {
        signal.throwIfAborted();
        const request = this.#compose("stdin", { type: "input_request", content: { prompt, password } }, parent);
        this.#open = { id: request.header.msg_id, ...deferred() };
        const answer = this.#open.promise;
        respond(request);
        return abortable(answer, signal);
      };
      return this.#inTurn(ask);
    };
  }

  answer({ parent_header: { msg_type, msg_id }, content, refusal }: Message): void {
    // Some clients do not say what they answer. Those that do may be answering a question that was withdrawn.
    if (msg_type === "input_request" && msg_id !== this.#open?.id) return;
    const problem = content.status === "error" ? String(content.evalue) : refusal;
    if (problem !== undefined) this.#open?.reject(new UserError(`No input was given: ${problem}`, "InputError"));
    else this.#open?.resolve(String(content.value ?? ""));
  }
}
