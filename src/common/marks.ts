/**
 * Notebook variables are properties of the global object, which engines compile to plain loads and stores. This
 * suffix keeps them apart from real globals, so `const fetch = 5` harms no library. It is made of zero-width
 * identifier characters, so that the engine's own error messages still read well.
 */
export const MARK = "\u200c\u200c\u200d";

/** The parameters through which a compiled script reaches the runtime. */
export const SCRIPT = `$script${MARK}`;
export const GUARD = `$guard${MARK}`;

/** The name under which cells find the last result. */
export const RESULT_NAME = "_";

const OPEN = `/*<${MARK}*/`;
const CLOSE = `/*${MARK}>*/`;
const ADDITIONS = new RegExp(`/\\*<${MARK}\\*/.*?/\\*${MARK}>\\*/|${MARK}`, "g");

/** Brackets code that we add to the user's, so that `unmark` can take it out again. */
export function added(code: string): string {
  return OPEN + code + CLOSE;
}

export function unmark(text: string): string {
  return text.includes(MARK) ? text.replace(ADDITIONS, "") : text;
}
