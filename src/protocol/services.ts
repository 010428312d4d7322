import type { MimeBundle } from "../common/outputs.ts";
import type { Diagnostic } from "../engine/editor/diagnose.ts";
import type { DraftRequest } from "../engine/editor/draft.ts";
import type { Readiness } from "../engine/editor/is-complete.ts";
import type { Engine } from "../engine/engine.ts";
import type { Session } from "./session.ts";

/** What our own front ends ask of a kernel beside Jupyter's messages, which have no room for it. */
export interface Services {
  complete: Engine["complete"];
  inspect(draft: DraftRequest, cursor: number): Promise<MimeBundle | undefined>;
  diagnose(draft: DraftRequest): Promise<Diagnostic[]>;
  isComplete(text: string): Promise<Readiness["status"]>;
  set(name: string, value: unknown, type: string): Promise<void>;
  get(name: string): Promise<unknown>;
}

export function servicesOf(session: Session): Services {
  const { engine } = session;
  return {
    complete: (draft, cursor) => engine.complete(draft, cursor),
    inspect: (draft, cursor) => engine.inspect(draft, cursor),
    diagnose: (draft) => engine.diagnose(draft),
    isComplete: async (text) => engine.isComplete(text).status,
    set: (name, value, type) => session.inTurn(() => engine.set(name, value, type)),
    get: (name) => session.inTurn(() => engine.get(name)),
  };
}
