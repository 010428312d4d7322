import { deflateSync } from "node:zlib";

/** A notebook's file. A cell is its source, or its fields. */
export function notebookOf(...cells) {
  const complete = cells.map((cell, index) => ({
    ...(cell.cell_type ? {} : { cell_type: "code", execution_count: null, outputs: [] }),
    id: `c${index}`,
    metadata: {},
    ...(typeof cell === "string" ? { source: cell } : cell),
  }));
  const kernelspec = { name: "tsnb", display_name: "tsnb", language: "typescript" };
  return JSON.stringify({ cells: complete, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 });
}

/** A Markdown page of these blocks, with an empty line between them. */
export function pageOf(...blocks) {
  return blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join("\n");
}

/** The fragment of a link to a notebook, with whatever is given in it. */
export function fragmentOf(linked) {
  return `#notebook=1.${deflateSync(JSON.stringify(linked)).toString("base64url")}`;
}
