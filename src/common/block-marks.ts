/** How an author marks a block of a docs page, in a way that gets through every generator. */

/** By name. One with no value has the empty string. */
export type BlockMarks = Map<string, string>;

export const MARK_NAMES = ["session", "autorun", "readonly", "hidden", "expect-error", "skip"];

/** `//tsnb:%time` and `//tsnb:!ls` are commands, which stay in the code. */
const COMMENT = /^\s*\/\/[ \t]*tsnb:(?![ \t]*[%!])(.*)\n?/;

/** Splits off a first line such as `// tsnb: session=a hidden`. */
export function takeMarks(code: string): { code: string; marks: BlockMarks } {
  const [line = "", words = ""] = COMMENT.exec(code) ?? [];
  return { code: code.slice(line.length), marks: readMarks(words) };
}

/** Reads `session="a b" hidden`, as in that comment, an HTML tag or the attributes of a Markdown fence. */
export function readMarks(text: string): BlockMarks {
  const pairs = text.matchAll(/(?<![\w-])([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s,{}>]*)))?/g);
  return new Map([...pairs].map(([, name = "", ...values]) => [name, values.find(Boolean) ?? ""]));
}
