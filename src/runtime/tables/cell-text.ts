import { session } from "../session/api-session.ts";

export const ELLIPSIS = "…";
const MAX_LENGTH = 200;

export function cellText(value: unknown): string {
  if (value === undefined) return "";
  const text = typeof value === "string" ? value : session().inspect(value, { depth: 1, breakLength: Infinity });
  return text.length > MAX_LENGTH ? text.slice(0, MAX_LENGTH) + ELLIPSIS : text;
}

/** Like `cellText`, but a date has no more digits than it needs. */
export function briefText(value: unknown): string {
  const text = cellText(value);
  return value instanceof Date ? text.replace(/T00:00:00\.000Z$|\.000(?=Z$)/, "") : text;
}

/** As TypeScript would name it, leaving gaps aside. */
export function typeOfValues(values: Iterable<unknown>): string {
  const types = new Set<string>();
  for (const value of values) {
    if (value === null || value === undefined) continue;
    types.add(typeof value === "object" ? (Object.getPrototypeOf(value)?.constructor?.name ?? "Object") : typeof value);
  }
  return [...types].join(" | ").replace(/\bObject\b/, "object");
}
