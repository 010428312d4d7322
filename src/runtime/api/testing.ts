import { session } from "../session/api-session.ts";

/** Adds a test to a `%test` cell. It fails if `body` throws or rejects. */
export function test(name: string, body: () => unknown): void {
  session().addTest({ kind: "test", name, body });
}

/** Adds a benchmark to a `%test` cell, which prints the time that one call of `body` takes. */
export function bench(name: string, body: () => unknown): void {
  session().addTest({ kind: "bench", name, body });
}
