import { randomId } from "../../common/id.ts";
import type { CommEvent } from "../../common/outputs.ts";
import type { Comm, CommListener, Comms } from "../api/comm-types.ts";
import { toJson } from "../display/mime-bundle.ts";
import { toBytes } from "../display/bytes.ts";
import { type CommContents, type CommRegistry, type OwnComm, session } from "./api-session.ts";

/** The comms that are open, and the targets that accept new ones. */
export class CommHub implements CommRegistry {
  readonly #listeners = new Map<string, Record<"message" | "close", Set<CommListener>>>();
  readonly #targets = new Map<string, Parameters<Comms["accept"]>[1]>();

  open(target: string, contents: CommContents): OwnComm {
    const comm = this.#create(randomId(), target, contents.listener);
    send("open", comm, contents);
    return comm;
  }

  accept(...[target, listener]: Parameters<Comms["accept"]>): void {
    this.#targets.set(target, session().bind(listener));
  }

  /** Like `accept`, for a target of our own. */
  serve(target: string, receive: (comm: Comm, data: unknown) => void): void {
    this.#targets.set(target, (comm) => this.#listeners.get(comm.id)?.message.add((data) => receive(comm, data)));
  }

  receive({ action, id, target, data, buffers }: CommEvent): void {
    if (action === "open") {
      const accept = this.#targets.get(target);
      return void (accept ? accept(this.#create(id, target), data, buffers) : send("close", { id, target }, {}));
    }
    const listeners = this.#listeners.get(id)?.[action] ?? [];
    if (action === "close") this.#listeners.delete(id);
    for (const listener of [...listeners]) listener(data, buffers);
  }

  #create(id: string, target: string, own?: CommListener): OwnComm {
    const listeners = { message: new Set(own ? [own] : []), close: new Set<CommListener>() };
    this.#listeners.set(id, listeners);
    return {
      id,
      target,
      send: (data, buffers, metadata) =>
        void (this.#listeners.has(id) && send("message", { id, target }, { data, buffers, metadata })),
      close: (data) => void (this.#listeners.delete(id) && send("close", { id, target }, { data })),
      on(event, listener) {
        const bound = session().bind(listener);
        listeners[event].add(bound);
        return () => void listeners[event].delete(bound);
      },
    };
  }
}

function send(action: CommEvent["action"], { id, target }: Pick<Comm, "id" | "target">, contents: CommContents): void {
  const { data = {}, metadata = {}, buffers = [] } = contents;
  // Copied, since the message may wait its turn while the caller goes on to change them.
  const copies = buffers.map((buffer) => toBytes(buffer).slice());
  session().emit({
    kind: "comm",
    action,
    id,
    target,
    data: toJson(data) as CommEvent["data"],
    metadata,
    buffers: copies,
  });
}
