import { field } from "./fields.ts";
import type { Content } from "./messages.ts";

export interface HistoryEntry {
  count: number;
  input: string;
  output: string | null;
}

/** History lasts as long as the kernel, so there is only ever this one. */
const SESSION = 1;

export function queryHistory(entries: HistoryEntry[], request: Content): unknown[] {
  const withOutput = field(request, "output", "boolean", false);
  return select(entries, request).map(({ count, input, output }) => [
    SESSION,
    count,
    withOutput ? [input, output] : input,
  ]);
}

function select(entries: HistoryEntry[], request: Content): HistoryEntry[] {
  const access = field(request, "hist_access_type", "string", "tail");
  if (access === "range") {
    const session = field(request, "session", "number", 0);
    const start = field(request, "start", "number", 0);
    const stop = field(request, "stop", "number", Infinity) || Infinity;
    return session === 0 || session === SESSION ? entries.filter(({ count }) => count >= start && count < stop) : [];
  }
  let found = entries;
  if (access === "search") {
    const pattern = field(request, "pattern", "string", "*");
    found = found.filter(({ input }) => matchesGlob(input, pattern));
    if (field(request, "unique", "boolean", false)) {
      const latest = new Map(found.map((entry) => [entry.input, entry]));
      found = found.filter((entry) => latest.get(entry.input) === entry);
    }
  }
  return found.slice(Math.max(0, found.length - field(request, "n", "number", Infinity)));
}

/** Backs up to the last `*` alone, where a regular expression could take exponential time. */
function matchesGlob(text: string, pattern: string): boolean {
  let next = 0;
  let star = -1;
  let resume = 0;
  for (let at = 0; at < text.length;) {
    if (pattern[next] === "*") [star, resume] = [next++, at];
    else if (pattern[next] === "?" || pattern[next] === text[at]) [next, at] = [next + 1, at + 1];
    else if (star >= 0) [next, at] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(next));
}
