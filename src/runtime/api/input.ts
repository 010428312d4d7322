import { session } from "../session/api-session.ts";

/** Asks for a line of text in a box under the cell. */
export function input(prompt = "", options: { password?: boolean } = {}): Promise<string> {
  return session().ask({ prompt: String(prompt), password: Boolean(options.password) });
}

/** A signal that aborts when the running cell is stopped, for `fetch` and the like. */
export function interruptSignal(): AbortSignal {
  return session().run().signal;
}
