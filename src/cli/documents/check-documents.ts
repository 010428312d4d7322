import { dirname } from "node:path";
import type { Underline } from "../../common/editor-help.ts";
import { NO_PROGRESS } from "../../common/platform.ts";
import { plural } from "../../common/text.ts";
import { positionAt } from "../../engine/errors/excerpt.ts";
import { checkStrictly } from "./check-strictly.ts";
import { type Block, type Document, sessionsOf } from "./document.ts";
import { findDocuments } from "./find-documents.ts";
import { asWarning, codeOf, type Finding, type Findings, isError } from "./findings.ts";
import { checkLoosely } from "./loose/check-loosely.ts";
import { type DocumentEngine, openForChecking, progressOn, projectHasDom } from "./open-engine.ts";
import { Terminal } from "./terminal.ts";

export interface CheckOptions {
  loose?: boolean;
  "list-skipped"?: boolean;
  dom?: boolean;
  "tsx-errors"?: boolean;
}

const MARKED_SKIPPED: Finding = { underlines: [], omitted: { isWhole: true, reason: "it is marked to be skipped" } };

/** Besides syntax errors, those of a sketch: an unknown name or module, and a function with no body. */
const SKETCH_ERRORS = new Set([2304, 2307, 2390, 2391, 2503, 2552, 2582, 2584, 2593, 18004]);
const SUGGEST_LOOSE_FROM = 5;

/** Prints the type errors in some files, and says whether there were none. */
export async function checkDocuments(paths: string[], options: CheckOptions, dist: URL): Promise<boolean> {
  const documents = findDocuments(paths, { withTsx: true });
  const terminal = new Terminal();
  const all: Finding[] = [];
  const untypedPackages = new Set<string>();
  // Files in one folder share an engine, and so what it has parsed.
  let open: (DocumentEngine & { key: string }) | undefined;

  async function checkSession(document: Document, blocks: Block[]): Promise<Findings> {
    const key = `${dirname(document.path)} ${document.notebook === undefined} ${JSON.stringify(document.versions)}`;
    const hasDom = options.dom || projectHasDom(document, dist);
    if (open?.key !== key) {
      open?.engine.dispose();
      open = { key, ...openForChecking(document, dist, hasDom) };
    }
    await open.engine.versions.take(document.versions);
    terminal.showStatus(`Checking ${document.path}`);
    if (options.loose) return checkLoosely(open, document, blocks, untypedPackages);
    const found = await checkStrictly(open, blocks, progressOn(terminal));
    return hasDom && !options.dom ? downgradeDomErrors(found, document, dist) : found;
  }

  try {
    for (const document of documents) {
      const found: Findings = new Map();
      for (const session of sessionsOf(document)) {
        for (const [block, finding] of await checkSession(document, session)) found.set(block, finding);
      }
      for (const block of document.parts.filter((part) => part.kind === "code")) {
        const finding = { ...(found.get(block) ?? MARKED_SKIPPED) };
        if (block.isTsx && !options["tsx-errors"]) finding.underlines = finding.underlines.map(asWarning);
        terminal.write("stdout", describeFinding(block, finding, options));
        all.push(finding);
      }
    }
  } finally {
    open?.engine.dispose();
    terminal.showStatus("");
  }
  if (untypedPackages.size > 0) {
    terminal.write(
      "stderr",
      `No types are installed for these, so their use is not checked: ${[...untypedPackages].join(", ")}\n`,
    );
  }
  terminal.write("stderr", `${summarize(all, documents.length, options)}\n`);
  return !all.some(({ underlines }) => underlines.some(isError));
}

/** Blocks that pass as they would run, on Node, do not fail for types that only the project's tsconfig.json brings. */
async function downgradeDomErrors(found: Findings, document: Document, dist: URL): Promise<Findings> {
  const fails = (findings: Findings): boolean =>
    [...findings].some(([{ isTsx }, { underlines }]) => !isTsx && underlines.some(isError));
  if (!fails(found)) return found;
  const opened = openForChecking(document, dist);
  const blocks = document.parts.filter((part): part is Block => found.has(part as Block) && !(part as Block).isTsx);
  // With no progress, since the first check has reported on the packages already.
  if (fails(await checkStrictly(opened, blocks, NO_PROGRESS).finally(() => opened.engine.dispose()))) return found;
  for (const [{ isTsx }, finding] of found) if (!isTsx) finding.underlines = finding.underlines.map(asWarning);
  return found;
}

function describeFinding(block: Block, { underlines, omitted }: Finding, options: CheckOptions): string {
  const lines = underlines.toSorted((a, b) => a.start - b.start).map((underline) => describe(block, underline));
  if (omitted && options["list-skipped"]) {
    const verdict = omitted.isWhole ? "passed over" : "checked in part";
    lines.unshift(`${block.locate(1, 1).place} - ${verdict}: ${omitted.reason}\n`);
  }
  return lines.join("");
}

/** In the form of `tsc --pretty`, for which editors and CI services have a matcher. */
function describe(block: Block, { severity, message, start }: Underline): string {
  const { line, column } = positionAt(block.text, start);
  const text = message.replace(/\n(?=\S)/g, "\n  ");
  return `${block.locate(line, column).place} - ${severity}${/^TS\d/.test(text) ? "" : ":"} ${text}\n`;
}

function summarize(all: Finding[], files: number, options: CheckOptions): string {
  const errors = all.flatMap(({ underlines }) => underlines.filter(isError));
  const verdict = errors.length > 0 ? plural(errors.length, "error") : "No errors";
  const checked = all.filter(({ omitted }) => !omitted?.isWhole);
  if (!options.loose) {
    const advice =
      errors.filter(isOfSketch).length >= SUGGEST_LOOSE_FROM
        ? " If these blocks are not meant to compile, try --loose."
        : "";
    return `${verdict} in ${plural(checked.length, "cell")} of ${plural(files, "file")}.${advice}`;
  }
  const inPart = checked.filter(({ omitted }) => omitted).length;
  const passedOver = all.length - checked.length;
  const counts = `${plural(checked.length, "block")} checked${inPart ? ` (${inPart} in part)` : ""}, ${passedOver} passed over`;
  const advice = inPart + passedOver > 0 && !options["list-skipped"] ? " --list-skipped says why." : "";
  return `${verdict} in ${plural(files, "file")}: ${counts}.${advice}`;
}

function isOfSketch(error: Underline): boolean {
  const code = codeOf(error);
  return SKETCH_ERRORS.has(code) || (code >= 1000 && code < 2000);
}
