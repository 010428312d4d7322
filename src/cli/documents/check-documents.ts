import { dirname } from "node:path";
import type { Underline } from "../../common/editor-help.ts";
import { plural } from "../../common/text.ts";
import { positionAt } from "../../engine/errors/excerpt.ts";
import { type Block, cellsOf, sessionsOf } from "./document.ts";
import { fetchImports } from "./fetch-imports.ts";
import { findDocuments } from "./find-documents.ts";
import { type Checking, openForChecking, progressOn } from "./open-engine.ts";
import { Terminal } from "./terminal.ts";

const NO_ERROR: Underline = {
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
  let open: (Checking & { key: string }) | undefined;
  try {
    for (const document of documents) {
      const key = `${dirname(document.path)} ${document.notebook === undefined}`;
      const found = new Map<unknown, Underline[]>();
      for (const session of sessionsOf(document)) {
        if (open?.key !== key) {
          open?.engine.dispose();
          open = { key, ...openForChecking(document, dist) };
        }
        terminal.showStatus(`Checking ${document.path}`);
        for (const [block, underlines] of await checkSession(open, session, terminal)) {
          found.set(block, underlines);
        }
        blocks += session.length;
      }
      for (const block of document.parts.filter((part) => part.kind === "code")) {
        for (const underline of found.get(block) ?? []) terminal.write("stdout", describe(block, underline));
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

function isError({ severity }: Underline): boolean {
  return severity === "error";
}

async function checkSession(checking: Checking, blocks: Block[], terminal: Terminal): Promise<Map<Block, Underline[]>> {
  const cells = cellsOf(blocks);
  const faults = await fetchImports(checking, cells, progressOn(terminal));
  const found = new Map<Block, Underline[]>();
  // A block that does not compile declares nothing for those below it.
  const refused = new Set<string>();
  for (const [index, block] of blocks.entries()) {
    const only = String(index);
    const reply = await checking.engine.askEditor("underlines", {
      cells: cells.filter(({ id }) => !refused.has(id)),
      only,
    });
    const typed = ("answer" in reply && reply.answer[0]?.[1]) || [];
    const own = faults.get(only) ?? [];
    const underlines = [
      ...own,
      ...typed.filter(
        (underline) => underline.severity !== "hint" && !own.some(({ start }) => start === underline.start),
      ),
    ];
    if (block.failure === "none") {
      found.set(
        block,
        underlines.sort((a, b) => a.start - b.start),
      );
    } else if (underlines.some(isError)) refused.add(only);
    else if (block.failure === "required") found.set(block, [NO_ERROR]);
  }
  return found;
}

/** In the form of `tsc --pretty`, for which editors and CI services have a matcher. */
function describe(block: Block, { severity, message, start }: Underline): string {
  const { line, column } = positionAt(block.text, start);
  const text = message.replace(/\n(?=\S)/g, "\n  ");
  return `${block.locate(line, column).place} - ${severity}${/^TS\d/.test(text) ? "" : ":"} ${text}\n`;
}
