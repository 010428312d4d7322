/** `tsnb check --loose`: checks what can be checked of docs that were not written to compile, and fetches nothing. */
import ts from "typescript";
import { findReferences } from "../../../cell/references.ts";
import { findSpecifiers } from "../../../cell/specifier-literals.ts";
import type { BoundCell } from "../../../checker/bind.ts";
import type { Checker } from "../../../checker/checker.ts";
import { programOf } from "../../../checker/language-service.ts";
import { isMissing, withCode } from "../../../checker/problems.ts";
import type { Underline } from "../../../common/editor-help.ts";
import { isPath } from "../../../modules/specifiers.ts";
import { cellsFor } from "../block-cells.ts";
import type { Block, Document } from "../document.ts";
import { type Finding, type Findings, unexpected } from "../findings.ts";
import type { DocumentEngine } from "../open-engine.ts";
import { firstImports, meansExport, openLibraries, preambleFor } from "./libraries.ts";
import { mend, type Mended, type Piece, piecesOf } from "./mend-blocks.ts";
import { GAP } from "./placeholders.ts";
import { namesOf, REASONS } from "./sketches.ts";
import { judgeProblem, type PieceContext } from "./true-errors.ts";

/** What came of one piece of a block. */
interface Checked {
  from: Mended;
  underlines: Underline[];
  doubts: string[];
  unknownNames: string[];
  /** Whether it has anything but unknown names. */
  hasKnownCode: boolean;
}

/** Checks that examples trip though they use the library rightly. */
const LENIENT: ts.CompilerOptions = { noUncheckedIndexedAccess: false, exactOptionalPropertyTypes: false };
const MAX_NAMED = 5;

/** Adds to `untypedPackages` those that the blocks import and that have no types here. */
export async function checkLoosely(
  { engine: { typed } }: DocumentEngine,
  page: Document,
  blocks: Block[],
  untypedPackages: Set<string>,
): Promise<Findings> {
  const { platform, compiler, document: model } = typed;
  // `text` and `path` are not tsnb's and Node's in these pages.
  model.workspace.implicit.turnOff();
  await compiler.settings.refresh();
  compiler.settings.clearOverrides();
  compiler.settings.override(LENIENT);

  const mended = cellsFor(blocks, platform.directory).map((cell) => mend(cell, typed));
  const trees = mended.map(({ tree }) => tree);
  const references = trees.flatMap(findReferences);
  const imported = [...new Set(trees.flatMap(findSpecifiers).map(({ text }) => text))];
  const libraries = await openLibraries(typed, imported, [...new Set(references.map(({ name }) => name))]);
  const isLibrary = (specifier: string): boolean =>
    [...libraries.resolved].some((other) => !isPath(other) && `${specifier}/`.startsWith(`${other}/`));
  for (const specifier of imported) if (!isPath(specifier) && !isLibrary(specifier)) untypedPackages.add(specifier);

  const imports = firstImports(trees);
  const pieces = piecesOf(mended, (name, isType) => imports.has(name) || (!isType && libraries.exports.has(name)));
  const cells = [
    { id: "preamble", text: preambleFor(libraries, imports, references) },
    ...pieces.map(({ id, text }) => ({ id, text })),
  ];
  const declared = trees.flatMap(({ statements }) => statements.flatMap(namesOf));
  const isReused = (name: string): boolean =>
    declared.indexOf(name) !== declared.lastIndexOf(name) || libraries.languageGlobals.has(name);
  const variables = new Set(
    trees.flatMap(({ statements }) => statements.filter(ts.isVariableStatement).flatMap(namesOf)),
  );
  const sections = sectionsOf(page);
  const sectionOfCell = new Map<BoundCell, number | undefined>();
  const checked: Checked[] = [];
  for (const piece of pieces.filter(({ from }) => from.cell.role !== "command")) {
    const read = (await model.walk(cells, () => undefined, { after: piece.id })).cells.at(-1);
    const cell = read?.sections[0]?.cell;
    if (!cell || read.surroundings.typecheck === "off") continue;
    const section = sections.get(piece.from.cell.block);
    sectionOfCell.set(cell, section);
    const meansSomethingElse: PieceContext["meansSomethingElse"] = ({ kind, name, cell: owner }, reference) => {
      const isFromElsewhere = sectionOfCell.get(owner) !== section;
      if (kind !== "import") return isFromElsewhere && isReused(name);
      // `server` is a module under one heading, and `const server = createServer()` under another.
      if (imports.has(name)) return isFromElsewhere && variables.has(name);
      return libraries.exports.has(name) && !meansExport(libraries, reference);
    };
    checked.push(await checkPiece(model.workspace.checker, piece, { cell, meansSomethingElse, isLibrary }));
  }
  const isOf = (block: Block, { cell }: Mended): boolean => cell.block === block;
  return new Map(
    blocks.map((block) => {
      const reasons = mended.filter((each) => isOf(block, each)).flatMap((each) => [...each.reasons]);
      return [
        block,
        findingOf(
          block,
          reasons,
          checked.filter(({ from }) => isOf(block, from)),
        ),
      ];
    }),
  );
}

async function checkPiece(checker: Checker, { from }: Piece, context: Omit<PieceContext, "checker">): Promise<Checked> {
  const { cell } = context;
  const problems = await checker.problems(cell);
  const checked: Checked = { from, underlines: [], doubts: [], unknownNames: [], hasKnownCode: false };
  if (cell.isUnchecked) return { ...checked, doubts: ["types that take too long to work out"] };
  const toBlock = (offset: number): number => from.filled.toOriginal(cell.code.toOriginal(offset)) + from.cell.shift;
  const judgements = await checker.examine(cell, (service) =>
    problems.map((problem) => judgeProblem(problem, { ...context, checker: programOf(service).getTypeChecker() })),
  );
  for (const [index, problem] of problems.entries()) {
    const judgement = judgements[index];
    if (typeof judgement === "object") checked.doubts.push(judgement.doubt);
    if (judgement !== "true") continue;
    checked.underlines.push({
      severity: "error",
      message: withCode(problem),
      start: toBlock(problem.start),
      end: toBlock(problem.end),
    });
  }
  const missing = new Set(problems.filter(isMissing).map(({ start }) => start));
  const references = cell.references.filter(({ name }) => name !== GAP);
  checked.unknownNames = references.filter(({ node }) => missing.has(node.getStart())).map(({ name }) => name);
  checked.hasKnownCode =
    (references.length === 0 && !from.reasons.has(REASONS.chain)) ||
    checked.unknownNames.length < references.length ||
    cell.imports.length + checked.underlines.length > 0;
  return checked;
}

function findingOf(block: Block, leftOut: string[], pieces: Checked[]): Finding {
  const all = pieces.flatMap(({ underlines }) => underlines);
  const underlines = unexpected(block, all);
  const unknown = [...new Set(pieces.flatMap(({ unknownNames }) => unknownNames))];
  const reasons = new Set([...leftOut, ...pieces.flatMap(({ doubts }) => doubts)]);
  if (unknown.length > 0) {
    const names = unknown.length > MAX_NAMED ? [...unknown.slice(0, MAX_NAMED), "…"] : unknown;
    reasons.add(`names that the page does not declare (${names.join(", ")})`);
  }
  const isWhole = !pieces.some(({ hasKnownCode }) => hasKnownCode);
  if (!isWhole && reasons.size === 0) return { underlines };
  return { underlines, omitted: { isWhole, reason: [...reasons].join("; ") || "no code to check" } };
}

/** For each block, how many headings stand above it. */
function sectionsOf({ parts }: Document): Map<Block, number> {
  const sections = new Map<Block, number>();
  let count = 0;
  for (const part of parts) {
    if (part.kind === "code") sections.set(part, count);
    else if (/^(?:#{1,6} |={3,}$|-{3,}$|<h\d)/m.test(part.text)) count++;
  }
  return sections;
}
