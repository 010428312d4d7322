import { cutText } from "../../common/text.ts";
import { session } from "../session/api-session.ts";

export const ELLIPSIS = "…";
const MAX_LENGTH = 200;

export function cellText(value: unknown): string {
  if (value === undefined) return "";
  const text = typeof value === "string" ? value : session().inspect(value, { depth: 1, breakLength: Infinity });
  return cutText(text, MAX_LENGTH);
}

/** Like `cellText`, but a date has no more digits than it needs. */
export function briefText(value: unknown): string {
  const text = cellText(value);
  return value instanceof Date ? text.replace(/T00:00:00\.000Z$|\.000(?=Z$)/, "") : text;
}

/** Whether `briefText` may leave something out. */
export function isCutShort(value: unknown): boolean {
  if (typeof value === "string") return value.length > MAX_LENGTH;
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

/** All of a cell, on one line unless it is given a width. */
export function wholeText(value: unknown, breakLength = Infinity): string {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return String(value);
  if (!isCutShort(value)) return briefText(value);
  const compact = breakLength === Infinity || 3;
  return session().inspect(value, { depth: 8, breakLength, compact, maxArrayLength: null, maxStringLength: null });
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
