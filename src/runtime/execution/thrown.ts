import type { Thrown } from "../../common/contract.ts";
import type { Formatter } from "../host.ts";
import { stackOf } from "./stack-form.ts";

const MAX_LENGTH = 100_000;

/** Anything may be thrown, even a value that throws when it is looked at. */
export function describeThrown(value: unknown, { inspect }: Formatter): Thrown {
  try {
    if (!(value instanceof Error)) {
      const text = inspect(value);
      return { name: "Error", message: typeof value === "string" ? cut(value) : text, text: `Thrown: ${text}` };
    }
    const name = `${value.name}`;
    const message = cut(`${value.message}`);
    // A DOMException would list its 25 constants.
    const text =
      value instanceof DOMException ? `${stackOf(value) ?? `${name}: ${message}`}` : inspect(value, { depth: 4 });
    return { name, message, text: cut(text) };
  } catch {
    const message = "a value was thrown that cannot be shown";
    return { name: "Error", message, text: `Error: ${message}` };
  }
}

function cut(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}… ${text.length - MAX_LENGTH} more characters` : text;
}
