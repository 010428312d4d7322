const LANGUAGE = ":is(.language-ts, .language-typescript)";
/** Generators put the class on the code, on the `pre` or on a box around both. */
const BLOCKS = `:is(pre > code${LANGUAGE}, pre${LANGUAGE} > code, ${LANGUAGE} pre > code):not(tsnb-cell *, .tsnb-skip, .tsnb-skip *)`;

/** Makes a cell of each TypeScript block, now and as a single-page site adds more. */
export function upgradeCodeBlocks(): void {
  const upgrade = (): void => {
    for (const { parentElement: block } of document.querySelectorAll(BLOCKS)) {
      if (!block) continue;
      const cell = document.createElement("tsnb-cell");
      // Markdown can give a block attributes, as in ```{.ts session=a}.
      for (const name of ["session", "autorun", "readonly", "hidden"]) {
        const value = block.getAttribute(name) ?? block.firstElementChild?.getAttribute(name);
        if (typeof value === "string") cell.setAttribute(name, value);
      }
      block.replaceWith(cell);
      cell.append(block);
    }
  };
  upgrade();
  new MutationObserver(upgrade).observe(document.documentElement, { childList: true, subtree: true });
}
