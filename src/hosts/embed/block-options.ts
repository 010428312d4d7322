/** What an author says of a block of a docs page, in a way that gets through every generator. */

/** By name. One with no value has the empty string. */
export type BlockOptions = Map<string, string>;

export const OPTION_NAMES = ["session", "autorun", "readonly", "hidden", "expect-error", "skip"];

/** `//tsnb:%time` and `//tsnb:!ls` are commands, which stay in the code. */
const COMMENT = /^\s*\/\/[ \t]*tsnb:(?![ \t]*[%!])(.*)\n?/;

/** Splits off a first line such as `// tsnb: session=a hidden`. */
export function takeOptions(code: string): { code: string; options: BlockOptions } {
  const [line = "", words = ""] = COMMENT.exec(code) ?? [];
  return { code: code.slice(line.length), options: readOptions(words) };
}

/** Reads `session="a b" hidden`, as in that comment, an HTML tag or the attributes of a Markdown fence. */
export function readOptions(text: string): BlockOptions {
  const pairs = text.matchAll(/(?<![\w-])([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s,{}>]*)))?/g);
  return new Map([...pairs].map(([, name = "", ...values]) => [name, values.find(Boolean) ?? ""]));
}
