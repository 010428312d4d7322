/**
 * Notebook variables are properties of the global object, which engines compile to plain loads and stores. This
 * suffix keeps them apart from real globals, so `const fetch = 5` harms no library. It is made of zero-width
 * identifier characters, so that the engine's own error messages still read well.
 */
export const SUFFIX = "\u200c\u200c\u200d";

/** The parameters through which a compiled script reaches the runtime. */
export const SCRIPT = `$script${SUFFIX}`;
export const GUARD = `$guard${SUFFIX}`;

/** How a compiled script starts, unless it calls `eval`. */
export const SCRIPT_HEAD = '"use strict"; ';

/** The name under which cells find the last result. */
export const RESULT_NAME = "_";

/** The global through which a package's file gets the light DOM's document, once that is loaded. */
export const LIGHT_DOM = "tsnb.lightDom";
/** The same for Observable Plot's, which can make a canvas. */
export const PLOT_DOM = "tsnb.plotDom";
/** Is set on a drawing of Plot's that listens to the pointer, which it can only do in a page. */
export const FOLLOWS_POINTER = "tsnb.followsPointer";

const ADDITION = new RegExp(`/\\*${SUFFIX}(\\d+)\\*/|${SUFFIX}`, "g");

/**
 * Tags code that we add to the user's, so that `withoutAdditions` can take it out again. The tag comes first and gives a
 * length: a closing one after `(d) => f(d)` would fall outside the function's text.
 */
export function added(code: string): string {
  return `/*${SUFFIX}${code.length}*/${code}`;
}

export function withoutAdditions(text: string): string {
  if (!text.includes(SUFFIX)) return text;
  let [plain, copied] = ["", 0];
  for (const { 0: tag, 1: length = 0, index } of text.matchAll(ADDITION)) {
    if (index < copied) continue;
    plain += text.slice(copied, index);
    copied = index + tag.length + Number(length);
  }
  return plain + text.slice(copied);
}
