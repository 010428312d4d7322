import { dirname } from "node:path";
import type { Mark } from "../../common/editor-help.ts";
import { plural } from "../../common/text.ts";
import type { Engine } from "../../engine/engine.ts";
import { positionAt } from "../../engine/errors/excerpt.ts";
import { type Block, cellsOf, sessionsOf } from "./document.ts";
import { findDocuments } from "./find-documents.ts";
import { openEngine, progressOn } from "./open-engine.ts";
import { Terminal } from "./terminal.ts";

const NO_ERROR: Mark = {
  severity: "error",
  message: "This block is marked expect-error, but has no error.",
  start: 0,
  end: 0,
};

/** Prints the type errors in some files, and says whether there were none. */
export async function checkDocuments(paths: string[], dist: URL): Promise<boolean> {
  const documents = findDocuments(paths);
  const terminal = new Terminal();
  let [errors, blocks] = [0, 0];
  // Files in one folder share an engine, and so what it has parsed.
  let open: { key: string; engine: Engine } | undefined;
  try {
    for (const document of documents) {
      const key = `${dirname(document.path)} ${document.notebook === undefined}`;
      const found = new Map<unknown, Mark[]>();
      for (const session of sessionsOf(document)) {
        if (open?.key !== key) {
          open?.engine.dispose();
          open = { key, engine: openEngine(document, dist) };
        }
        terminal.showStatus(`Checking ${document.path}`);
        for (const [block, marks] of await checkSession(open.engine, session, terminal)) found.set(block, marks);
        blocks += session.length;
      }
      for (const block of document.parts.filter((part) => part.kind === "code")) {
        for (const mark of found.get(block) ?? []) terminal.write("stdout", describe(block, mark));
        errors += found.get(block)?.filter(isError).length ?? 0;
      }
    }
  } finally {
    open?.engine.dispose();
    terminal.showStatus("");
  }
  const checked = `${plural(blocks, "cell")} of ${plural(documents.length, "file")}`;
  terminal.write("stderr", `${errors ? plural(errors, "error") : "No errors"} in ${checked}.\n`);
  return errors === 0;
}

function isError({ severity }: Mark): boolean {
  return severity === "error";
}

async function checkSession(engine: Engine, blocks: Block[], terminal: Terminal): Promise<Map<Block, Mark[]>> {
  const cells = cellsOf(blocks);
  const faults = await engine.fetchImports(cells, progressOn(terminal));
  const found = new Map<Block, Mark[]>();
  // A block that does not compile declares nothing for those below it.
  const refused = new Set<string>();
  for (const [index, block] of blocks.entries()) {
    const only = String(index);
    const reply = await engine.askEditor("marks", { cells: cells.filter(({ id }) => !refused.has(id)), only });
    const typed = ("answer" in reply && reply.answer[0]?.[1]) || [];
    const own = faults.get(only) ?? [];
    const marks = [
      ...own,
      ...typed.filter((mark) => mark.severity !== "hint" && !own.some(({ start }) => start === mark.start)),
    ];
    if (block.failure === "none") {
      found.set(
        block,
        marks.sort((a, b) => a.start - b.start),
      );
    } else if (marks.some(isError)) refused.add(only);
    else if (block.failure === "required") found.set(block, [NO_ERROR]);
  }
  return found;
}

/** In the form of `tsc --pretty`, for which editors and CI services have a matcher. */
function describe(block: Block, { severity, message, start }: Mark): string {
  const { line, column } = positionAt(block.text, start);
  const text = message.replace(/\n(?=\S)/g, "\n  ");
  return `${block.locate(line, column).place} - ${severity}${/^TS\d/.test(text) ? "" : ":"} ${text}\n`;
}
