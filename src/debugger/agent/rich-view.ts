import type { Shown } from "../../common/outputs.ts";
import type { AgentHost } from "./agent-host.ts";
import { GETTER, isObject, type SafeReader, ownValue } from "./safe-reader.ts";
import { preview } from "./preview.ts";

/** As much as is printed of an array, and of what is nested. */
const [END_ITEMS, PRINTED_DEPTH] = [100, 3];

/** A value as a cell would show it. While code is paused no promise settles, so what needs one shows as text. */
export function richView(
  value: unknown,
  host: AgentHost,
  reader: SafeReader,
  canWait: boolean,
): Shown | Promise<Shown> {
  const plain = { data: { "text/plain": typeof value === "string" ? value : preview(value, reader) }, metadata: {} };
  if (!isObject(value) || mayRunCode(value, reader)) return plain;
  const shown = host.render(value) ?? plain;
  return shown instanceof Promise && !canWait ? plain : shown;
}

/** Whether printing a value would meet a proxy, or a getter for its tag. A data frame has those, and asks to be shown. */
function mayRunCode(value: unknown, reader: SafeReader, depth = 0): boolean {
  if (!isObject(value) || depth > PRINTED_DEPTH) return false;
  const last = reader.chainOf(value).at(-1);
  if (!last || Reflect.getPrototypeOf(last) !== null) return true;
  if (depth === 0 && reader.inherited(value, "numRows") !== undefined) return false;
  const length = reader.lengthOf(value);
  if (length === undefined && reader.inherited(value, Symbol.toStringTag) === GETTER) return true;
  const ends = Array.from({ length: Math.min(length ?? 0, END_ITEMS) }, (_, index) => [
    index,
    (length ?? 0) - 1 - index,
  ]);
  const keys = length === undefined ? reader.keysOf(value) : ends.flat();
  return keys.some((key) => mayRunCode(ownValue(value, key), reader, depth + 1));
}
