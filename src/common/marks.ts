/**
 * Notebook variables are properties of the global object, which engines compile to plain loads and stores. This
 * suffix keeps them apart from real globals, so `const fetch = 5` harms no library. It is made of zero-width
 * identifier characters, so that the engine's own error messages still read well.
 */
export const MARK = "\u200c\u200c\u200d";

/** The parameters through which a compiled script reaches the runtime. */
export const SCRIPT = `$script${MARK}`;
export const GUARD = `$guard${MARK}`;

/** How a compiled script starts, unless it calls `eval`. */
export const SCRIPT_HEAD = '"use strict"; ';

/** The name under which cells find the last result. */
export const RESULT_NAME = "_";

const ADDITION = new RegExp(`/\\*${MARK}(\\d+)\\*/|${MARK}`, "g");

/**
 * Marks code that we add to the user's, so that `unmark` can take it out again. The mark comes first and gives a
 * length: a closing one after `(d) => f(d)` would fall outside the function's text.
 */
export function added(code: string): string {
  return `/*${MARK}${code.length}*/${code}`;
}

export function unmark(text: string): string {
  if (!text.includes(MARK)) return text;
  let [plain, copied] = ["", 0];
  for (const { 0: mark, 1: length = 0, index } of text.matchAll(ADDITION)) {
    if (index < copied) continue;
    plain += text.slice(copied, index);
    copied = index + mark.length + Number(length);
  }
  return plain + text.slice(copied);
}
