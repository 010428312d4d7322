/** The markup that docs generators write for a block of code. */

const LANGUAGE = `:is(${["ts", "typescript"].map((name) => `.language-${name}, .highlight-${name}, [data-language=${name}]`)})`;

/** They put the language on the code, on the `pre` or on a box around both. */
export const BLOCKS = `:is(pre:has(> code${LANGUAGE}), pre${LANGUAGE}, ${LANGUAGE} pre):not(tsnb-cell *, .tsnb-skip, .tsnb-skip *, :has(> .tsnb-skip), .linenos *)`;

/** What a theme puts around one block, with its label, copy button and line numbers. The outermost counts. */
const BOX = `${LANGUAGE}:not(pre), .highlight, .expressive-code, .theme-code-block, .literal-block-wrapper`;

const TITLE = "[class*=codeBlockTitle], figcaption .title, .filename, .caption-text";
const LINE_NUMBERS = ".linenos, .lineno, .ln, .gutter";

export function boxOf(block: HTMLElement): HTMLElement {
  let box = block;
  for (let outer; (outer = box.parentElement?.closest<HTMLElement>(BOX)); box = outer) {
    // An author may have given the language to a box around several blocks, or VitePress shows it as one of some tabs.
    if (outer.querySelectorAll("pre:not(.linenos *)").length > 1 || outer.matches(".vp-code-group *")) break;
  }
  return box;
}

export function titleIn(root: Element): string | undefined {
  return root.querySelector(TITLE)?.textContent || undefined;
}

/** The code in a block, in the box around one, or in a cell that has its text and nothing else. */
export function codeIn(root: Element): string {
  const blocks = root.querySelectorAll(`pre:not(:is(${LINE_NUMBERS}) *)`);
  const source = blocks.length === 1 && blocks[0] ? blocks[0] : root;
  const copy = document.createElement("div");
  copy.append(...[...source.childNodes].map((node) => node.cloneNode(true)));
  for (const extra of copy.querySelectorAll(`${LINE_NUMBERS}, button, nav`)) extra.remove();
  // Some highlighters end lines with elements.
  for (const lineBreak of copy.querySelectorAll("br")) lineBreak.replaceWith("\n");
  for (const line of copy.querySelectorAll(".ec-line")) line.replaceWith(`${line.textContent.replace(/\n$/, "")}\n`);
  return dedent(copy.textContent);
}

/** Code as its author meant it, whatever the indentation of the HTML around it. */
function dedent(text: string): string {
  const lines = text
    .trimEnd()
    .replace(/^\s*\n/, "")
    .split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join("\n");
}
