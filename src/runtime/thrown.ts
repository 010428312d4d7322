import type { Thrown } from "../common/contract.ts";
import type { Formatter } from "./host.ts";

/** Anything may be thrown, even a value that throws when it is looked at. */
export function describeThrown(value: unknown, { inspect }: Formatter): Thrown {
  try {
    if (!(value instanceof Error)) {
      const text = inspect(value);
      return { name: "Error", message: typeof value === "string" ? value : text, text: `Thrown: ${text}` };
    }
    const name = `${value.name}`;
    const message = `${value.message}`;
    // A DOMException would list its 25 constants, and only V8 starts a stack with the message.
    const text = value instanceof DOMException ? `${value.stack ?? ""}` : inspect(value, { depth: 4 });
    return { name, message, text: text.includes(message.split("\n")[0] ?? "") ? text : `${name}: ${message}\n${text}` };
  } catch {
    const message = "a value was thrown that cannot be shown";
    return { name: "Error", message, text: `Error: ${message}` };
  }
}
