import ts from "typescript";
import { nameNodeOf } from "../../../cell/declarations.ts";
import { Edits } from "../../../cell/edits.ts";
import { nodeAt } from "../../../checker/problems.ts";
import type { Place, QuestionOn, QuestionOrigin } from "../../../common/editor-help.ts";
import { type CellEdit, nameAround, type References, type Renaming } from "../../../common/refactoring.ts";
import type { ReadCell } from "../../document/document-model.ts";
import type { Inquiry } from "./inquiry.ts";
import { isName } from "./name-roles.ts";
import { type Occurrence, Occurrences } from "./occurrences.ts";

const IDENTIFIER = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** What strict code may not declare, besides the reserved words. */
const UNDECLARABLE = new Set(["await", "eval", "arguments", "undefined", "globalThis"]);
/** The errors of a name that is declared twice in one scope, or that a type may not have. */
const CLASHES = new Set([1117, 1118, 1119, 2300, 2393, 2395, 2414, 2427, 2431, 2440, 2451, 2457, 2567, 2717, 2783]);

interface Found {
  cells: ReadCell[];
  name: string;
  group: Occurrence[];
}

export async function findReferences(inquiry: Inquiry, place: Place): Promise<References | undefined> {
  const found = await groupAt(inquiry, place);
  if (!found) return undefined;
  const places = found.group.map(({ cell, start, end, isDeclaration }) => ({ cell, start, end, isDeclaration }));
  return { name: found.name, places, refusal: refusalOf(found, place) };
}

export async function rename(inquiry: Inquiry, question: QuestionOn<"rename">): Promise<Renaming> {
  const { name } = question;
  const found = await groupAt(inquiry, question);
  if (!found) return { refusal: "There is no name here to rename" };
  const refusal = refusalOf(found, question) ?? faultOf(name, found);
  if (refusal) return { refusal };
  if (name === found.name) return { edits: [] };
  const edits = found.group.map(({ cell, start, end, before = "", after = "" }) => ({
    cell,
    start,
    end,
    text: before + name + after,
  }));
  return (await clashes(inquiry, found, edits, name)) ? { refusal: `'${name}' is already in use` } : { edits };
}

async function groupAt(inquiry: Inquiry, { cells: typed, cell: id, offset }: Place): Promise<Found | undefined> {
  const { cells } = await inquiry.document.walk(typed, inquiry.pause, {});
  const cell = cells.find((each) => each.id === id);
  const nodes = cell?.sections.map(({ written }) => nodeAt(written.tree, written.code.toEdited(offset)));
  const name = nodes?.filter(isName).find(ts.isStringLiteralLike)?.text ?? nameAround(cell?.text ?? "", offset)?.name;
  if (!name) return undefined;
  const occurrences = await Occurrences.of(inquiry, cells, name);
  const first = occurrences.all.find(({ cell, start, end }) => cell === id && start <= offset && offset <= end);
  return first && { cells, name, group: occurrences.groupOf(first) };
}

function refusalOf({ name, group }: Found, { origin }: Place & { origin?: QuestionOrigin }): string | undefined {
  if (origin?.kind === "file" && group.some(({ isForeign, isExported }) => isForeign || isExported)) {
    return `'${name}' is shared with other files, which a rename does not change`;
  }
  if (group.some(({ isForeign }) => isForeign)) return `'${name}' is defined outside the notebook's cells`;
  return group.some(({ isDeclaration }) => isDeclaration) ? undefined : `No declaration of '${name}' was found`;
}

function faultOf(name: string, { name: old, group }: Found): string | undefined {
  if (!IDENTIFIER.test(name)) return `'${name}' is not an identifier`;
  if (name.startsWith("#") !== old.startsWith("#")) return "A rename cannot add or remove the # of a private name";
  const kind = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, name).scan();
  const isReserved = kind >= ts.SyntaxKind.FirstReservedWord && kind <= ts.SyntaxKind.LastFutureReservedWord;
  const isBarred = group.every(({ isMember }) => isMember)
    ? name === "constructor" || name === "__proto__"
    : isReserved || UNDECLARABLE.has(name);
  return isBarred ? `'${name}' is a reserved word` : undefined;
}

/** Reads the notebook as it would be. The renamed places must again be one group, which no other place has joined. */
async function clashes(inquiry: Inquiry, found: Found, edits: CellEdit[], name: string): Promise<boolean> {
  const { cells, group } = found;
  if (isTakenAtTopLevel(found, name)) return true;
  const touched = new Set(edits.map(({ cell }) => cell));
  const before = await countClashes(inquiry, cells, touched);

  const expected = new Set<string>();
  const typed = cells.map(({ id, text }) => {
    const edited = new Edits(text);
    let shift = 0;
    for (const [index, edit] of edits.entries()) {
      if (edit.cell !== id) continue;
      edited.replace(edit.start, edit.end, edit.text);
      expected.add(`${edit.start + shift + (group[index]?.before?.length ?? 0)} ${id}`);
      shift += edit.text.length - (edit.end - edit.start);
    }
    return { id, text: edited.apply().text };
  });
  const walked = await inquiry.document.walk(typed, inquiry.pause, {});
  const occurrences = await Occurrences.of(inquiry, walked.cells, name);
  const isExpected = ({ cell, start }: Occurrence): boolean => expected.has(`${start} ${cell}`);
  const first = occurrences.all.find(isExpected);
  const renamed = first ? occurrences.groupOf(first) : [];
  if (renamed.length !== expected.size || !renamed.every(isExpected)) return true;
  // As where `size` becomes `length` in a class that extends `Array`.
  if (renamed.some(({ isForeign }) => isForeign)) return true;
  return (await countClashes(inquiry, walked.cells, touched)) > before;
}

/** Cells may declare a name again, but nobody means to by a rename. */
function isTakenAtTopLevel({ cells, name: old, group }: Found, name: string): boolean {
  const declared = (wanted: string, among: ReadCell[]): string[] =>
    among.flatMap(({ sections }) => sections[0]?.written.declares.get(wanted)?.spaces ?? []);
  const declaring = cells.filter(({ id, sections: [section] }) => {
    const node = nameNodeOf(section?.written.declares.get(old));
    const at = node && section?.written.code.toOriginal(node.getStart());
    return group.some(({ cell, start, isMember }) => cell === id && start === at && !isMember);
  });
  const taken = declared(name, cells);
  return declared(old, declaring).some((space) => taken.includes(space));
}

async function countClashes({ document, pause }: Inquiry, cells: ReadCell[], among: Set<string>): Promise<number> {
  let count = 0;
  for (const { stage, pipeline, sections } of cells.filter(({ id }) => among.has(id))) {
    await pause();
    document.workspace.enter(stage);
    for (const { role, cell } of sections) {
      count += (await pipeline.checkerFor(role).problems(cell)).filter(({ code }) => CLASHES.has(code)).length;
    }
  }
  return count;
}
