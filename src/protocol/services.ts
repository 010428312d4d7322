import type { Readiness } from "../engine/help/is-complete.ts";
import type { Engine } from "../engine/engine.ts";
import type { Session } from "./session.ts";

/** What our own front ends ask of a kernel beside Jupyter's messages, which have no room for it. */
export interface Services {
  complete: Engine["complete"];
  inspect: Engine["inspect"];
  askEditor: Engine["askEditor"];
  askView: Engine["askView"];
  isComplete(text: string): Promise<Readiness["status"]>;
  set(name: string, value: unknown, type: string): Promise<void>;
  get(name: string): Promise<unknown>;
}

export function servicesOf(session: Session): Services {
  const { engine } = session;
  return {
    complete: (text, cursor) => engine.complete(text, cursor),
    inspect: (text, cursor) => engine.inspect(text, cursor),
    askEditor: engine.askEditor,
    askView: (request) => engine.askView(request),
    isComplete: async (text) => engine.isComplete(text).status,
    set: (name, value, type) => session.inTurn(() => engine.set(name, value, type)),
    get: (name) => session.inTurn(() => engine.get(name)),
  };
}
