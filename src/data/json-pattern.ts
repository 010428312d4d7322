/**
 * The engine needs only the type of JSON Lines, and the runtime parses them anyway. Most lines add nothing to the type
 * of those above, and a pattern can tell that several times as fast as parsing. Any other line is parsed.
 */
import type { Shape } from "./columns/merged-type.ts";

const PLAIN = String.raw`[^"\\\0-\x1f]*`;
const TOKENS = {
  string: String.raw`"${PLAIN}(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})${PLAIN})*"`,
  // One with more digits may need a warning.
  number: String.raw`-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][+-]?\d+)?`,
  boolean: "true|false",
  null: "null",
};

/** Compiling a longer one takes more time than it saves. */
const MAX_LENGTH = 20_000;

/** Matches only valid JSON of this shape, though not all such: keys must be in its order, and spaces as writers put them. */
export function patternOf(shape: Shape): RegExp | undefined {
  const source = sourceOf(shape);
  return source.length > MAX_LENGTH ? undefined : new RegExp(`^${source}$`);
}

function sourceOf({ simple, items, members }: Shape): string {
  const ways = simple.map((name) => TOKENS[name]);
  if (items) ways.push(String.raw`\[(?:${sourceOf(items)}(?:, ?(?!\]| )|(?=\])))*\]`);
  if (members) {
    const sources = members.map(({ key, isOptional, shape }) => {
      const literal = JSON.stringify(key).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
      return String.raw`(?:${literal}: ?${sourceOf(shape)}(?:, ?(?=")|(?=\})))${isOptional ? "?" : ""}`;
    });
    ways.push(String.raw`\{${sources.join("")}\}`);
  }
  return ways.length > 0 ? `(?:${ways.join("|")})` : "(?!)";
}
