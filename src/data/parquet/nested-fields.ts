/** Lists, maps and structs, by the rules that the library assembles them by. */
import type { SchemaTree } from "hyparquet";
import { arrayOf, spellKey } from "../columns/merged-type.ts";
import { asText } from "../layout/sheet.ts";
import { type Field, leafOf, ofAnyShape, type TimeSettings } from "./leaves.ts";

type Struct = Record<string, unknown>;

/** `isWrapper` is for the repeated group in a list, which stands for its only child. */
export function fieldOf(node: SchemaTree, times: TimeSettings, isWrapper = false): Field {
  const content = contentOf(node, times, isWrapper);
  if (node.element.repetition_type === "REPEATED") return list(content);
  return node.element.repetition_type === "REQUIRED" ? content : optional(content);
}

function contentOf({ element, children }: SchemaTree, times: TimeSettings, isWrapper: boolean): Field {
  const [only] = children;
  if (!only) return leafOf(element, times);
  if (isWrapper && children.length === 1) return fieldOf(only, times);
  if (element.logical_type?.type === "VARIANT") return ofAnyShape();
  const isRepeated = children.length === 1 && only.element.repetition_type === "REPEATED";
  const annotation = element.logical_type?.type ?? element.converted_type;
  if (isRepeated && annotation === "LIST" && only.children.length <= 1) {
    element.converted_type = "LIST";
    return fieldOf(only, times, true);
  }
  // From here on the library is to give plain structs.
  element.converted_type = undefined;
  if (isRepeated && annotation === "LIST") return unwrapped(only.element.name, fieldOf(only, times));
  if (isRepeated && annotation?.startsWith("MAP") && only.children.length === 2) {
    return unwrapped(only.element.name, dictionary(only, times));
  }
  return struct(children.map((child) => [child.element.name, fieldOf(child, times)]));
}

function converted(field: Field, stored: unknown): unknown {
  return field.convert ? field.convert(stored) : stored;
}

/** Writers mark nearly all as optional, so the type has null only if a value is. */
function optional(field: Field): Field {
  let hasNull = false;
  const { see, packing } = field;
  return {
    see: (stored) => (stored === null || stored === undefined ? void (hasNull = true) : see?.(stored)),
    convert: (stored) => (stored === null || stored === undefined ? null : converted(field, stored)),
    packing,
    type: () => (hasNull && field.type() !== "null" ? `${field.type()} | null` : field.type()),
  };
}

function list(item: Field): Field {
  return {
    see: (stored) => (stored as unknown[]).forEach((each) => item.see?.(each)),
    convert: (stored) => (stored as unknown[]).map((each) => converted(item, each)),
    type: () => arrayOf(item.type()),
  };
}

function struct(members: [string, Field][]): Field {
  return {
    see: (stored) => members.forEach(([name, field]) => field.see?.((stored as Struct)[name])),
    convert(stored) {
      for (const [name, field] of members) (stored as Struct)[name] = converted(field, (stored as Struct)[name]);
      return stored;
    },
    type: () => `{ ${members.map(([name, field]) => `${spellKey(name)}: ${field.type()}`).join("; ")} }`,
  };
}

function unwrapped(name: string, field: Field): Field {
  return {
    see: (stored) => field.see?.((stored as Struct)[name]),
    convert: (stored) => converted(field, (stored as Struct)[name]),
    type: () => field.type(),
  };
}

function dictionary({ children }: SchemaTree, times: TimeSettings): Field {
  const members = children.map((child): [string, Field] => [child.element.name, fieldOf(child, times)]);
  const [[key], [value, values]] = members as [[string, Field], [string, Field]];
  const pairs = list(struct(members));
  return {
    see: pairs.see,
    convert: (stored) =>
      Object.fromEntries((converted(pairs, stored) as Struct[]).map((pair) => [asText(pair[key]), pair[value]])),
    type: () => `Record<string, ${values.type()}>`,
  };
}
