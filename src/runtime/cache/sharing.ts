/** After `const big = rows.filter(…)` both hold the same rows. A hit must leave it so, and not give `big` copies. */
import { forEachPart } from "./digest.ts";
import { surveyValue, Unrepeatable } from "./survey.ts";
import { replaceAll } from "./swap.ts";

/** An object among a cell's values, and its position among the objects of the cell's inputs. */
export type Shared = [object: object, position: number];

/** Also throws for what a stored copy would lose without a word. */
export function findShared(values: object, inputs: Map<object, number>): Shared[] {
  const { pooled, restrictions } = surveyValue(values, "");
  const buffers = new Set<unknown>();
  for (const object of inputs.keys()) {
    buffers.add(ArrayBuffer.isView(object) ? object.buffer : object instanceof ArrayBuffer && object);
  }
  const shared: Shared[] = [];
  const reached = new Set([values]);
  for (const object of reached) {
    const position = inputs.get(object);
    if (position !== undefined) {
      shared.push([object, position]);
      continue;
    }
    if (buffers.has(ArrayBuffer.isView(object) ? object.buffer : object) && !pooled.has(object)) {
      throw new Unrepeatable("it makes a view of an earlier array's memory, which a hit would copy");
    }
    if (restrictions.has(object)) {
      throw new Unrepeatable("it freezes an object or hides a property, which a hit would not");
    }
    if (object instanceof RegExp && object.lastIndex !== 0) {
      throw new Unrepeatable("it leaves a regular expression in the middle of a search, which a hit would not");
    }
    forEachPart(object, (part) => void (typeof part === "object" && part !== null && reached.add(part)));
  }
  return shared;
}

export function shareAgain(values: object, shared: Shared[], inputs: Map<object, number>): void {
  if (shared.length === 0) return;
  const objects = [...inputs.keys()];
  replaceAll(values, new Map(shared.map(([copy, position]) => [copy, objects[position]])));
}
