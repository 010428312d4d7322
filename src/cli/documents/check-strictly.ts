import type { Underline } from "../../common/editor-help.ts";
import type { Progress } from "../../common/platform.ts";
import { type BlockCell, cellsFor, withJsx } from "./block-cells.ts";
import type { Block } from "./document.ts";
import { fetchImports } from "./fetch-imports.ts";
import { codeOf, type Findings, isError, unexpected } from "./findings.ts";
import type { DocumentEngine } from "./open-engine.ts";

const NO_ERROR: Underline = {
  severity: "error",
  message: "This block is marked expect-error, but has no error.",
  start: 0,
  end: 0,
};

/** Finds what would keep the blocks of one session from running. */
export async function checkStrictly(opened: DocumentEngine, blocks: Block[], progress: Progress): Promise<Findings> {
  // No `tsx` block runs, so the others do not see them.
  const plain = blocks.filter(({ isTsx }) => !isTsx);
  const found = await checkBlocks(opened, plain, progress);
  if (plain.length === blocks.length) return found;
  const throughTsx = blocks.slice(0, blocks.findLastIndex(({ isTsx }) => isTsx) + 1);
  return new Map([...(await checkBlocks(opened, throughTsx, progress)), ...found]);
}

async function checkBlocks(opened: DocumentEngine, blocks: Block[], progress: Progress): Promise<Findings> {
  const { platform, compiler } = opened.engine.typed;
  await compiler.settings.refresh();
  const all = cellsFor(blocks, platform.directory).map((cell) =>
    cell.isTsx ? withJsx(cell, compiler.settings.options) : cell,
  );
  const faults = await fetchImports(opened, all, progress);
  const found: Findings = new Map();
  let cells = all;
  for (const block of blocks) {
    const own = all.filter((cell) => cell.block === block && cell.role !== "command");
    const underlines: Underline[] = [];
    for (const cell of own) {
      underlines.push(...(await underlinesOf(opened, cells, cell, faults.get(cell.id) ?? [])));
      if (cell.role === "module") cells = cells.filter((other) => other !== cell);
    }
    const hasFailed = underlines.some(isError);
    // A block that does not compile declares nothing for those below it.
    if (hasFailed && block.failure !== "none") cells = cells.filter((cell) => !own.includes(cell));
    const lacks = block.failure === "required" && !hasFailed ? [NO_ERROR] : absentErrors(block, underlines);
    found.set(block, { underlines: [...lacks, ...unexpected(block, underlines)] });
  }
  return found;
}

async function underlinesOf(
  { engine }: DocumentEngine,
  cells: BlockCell[],
  { id, shift }: BlockCell,
  faults: Underline[],
): Promise<Underline[]> {
  const reply = await engine.askEditor("underlines", { cells: cells.map(({ id, text }) => ({ id, text })), only: id });
  const typed = (("answer" in reply && reply.answer[0]?.[1]) || []).filter(
    (underline) => underline.severity !== "hint" && !faults.some(({ start }) => start === underline.start),
  );
  return [...faults, ...typed].map((each) => ({ ...each, start: Math.max(0, each.start + shift) }));
}

/** Twoslash lets an error that `@errors` lists be absent, but the prose beside it is then likely wrong. */
function absentErrors({ allowedCodes = [] }: Block, underlines: Underline[]): Underline[] {
  // Codes 7000 to 7999 are for an implicit `any`, which Twoslash refuses by default and tsnb does not.
  const absent = allowedCodes.filter(
    (code) => (code < 7000 || code >= 8000) && !underlines.some((underline) => codeOf(underline) === code),
  );
  return absent.map((code) => ({
    severity: "warning",
    message: `@errors lists ${code}, but this block has no such error.`,
    start: 0,
    end: 0,
  }));
}
