import ts from "typescript";
import { isCellFile } from "../cell/analyse.ts";
import type { Description, Match, Matches } from "../common/editor-help.ts";
import { behindAlias } from "./aliases.ts";
import { describe } from "./inspection.ts";
import { programOf } from "./language-service.ts";
import { withoutCellFiles } from "./problems.ts";

const KINDS: Record<string, string> = {
  alias: "module",
  const: "instance",
  constructor: "function",
  enum: "class",
  "enum member": "property",
  getter: "property",
  interface: "class",
  let: "instance",
  "local class": "class",
  "local function": "function",
  "local var": "instance",
  method: "function",
  parameter: "param",
  setter: "property",
  type: "class",
  "type parameter": "class",
  var: "instance",
};

/** The compiler's `sortText` for globals and keywords. A lower one comes first. */
const GLOBAL_RANK = "15";

/** Spelling out a type takes time, and a list shows no more than these before it is narrowed. */
const MAX_SIGNATURES = 60;
const MAX_SIGNATURE_LENGTH = 80;

/** The word that ends at the cursor, and whether it follows a dot. */
export function wordBefore(text: string, cursor: number): { word: string; isMember: boolean } {
  const before = [...text.slice(Math.max(0, cursor - 200), cursor)];
  const word = before.slice(before.findLastIndex((character) => !/[\p{ID_Continue}$#]/u.test(character)) + 1).join("");
  const start = cursor - word.length;
  return { word, isMember: text[start - 1] === "." && text[start - 2] !== "." };
}

/** With `isRich`, for a list that shows signatures, and also members that have the typed word further in. */
export function completionsAt(
  service: ts.LanguageService,
  file: ts.SourceFile,
  cursor: number,
  isRich: boolean,
): Matches {
  const { word, isMember } = wordBefore(file.text, cursor);
  const lowered = word.toLowerCase();
  const preferences = {
    includeSymbol: true,
    includeCompletionsWithInsertText: isMember,
    // An option that our build adds to the compiler, to skip names early. The matches are the same without it.
    isWanted: (name: string) => name.toLowerCase().includes(lowered),
  };
  const found = service.getCompletionsAtPosition(file.fileName, cursor, preferences);
  const entries = (found?.entries ?? []).filter(isWorthOffering);
  const span = found?.optionalReplacementSpan ?? entries.find(({ insertText }) => !insertText)?.replacementSpan;
  // In a string, a match replaces all that is between the quotes.
  const isInString = span !== undefined && /['"`]/.test(file.text[span.start - 1] ?? "");
  const [start, end] = isInString ? [span.start, span.start + span.length] : [cursor - word.length, cursor];

  const typed = file.text.slice(start, cursor);
  const ranked = entries.flatMap((entry) => {
    const at = entry.name.toLowerCase().indexOf(typed.toLowerCase());
    if (at < 0 || (at > 0 && !(isRich && found?.isMemberCompletion))) return [];
    const isDeprecated = isMarkedDeprecated(entry.symbol);
    const penalties = [isDeprecated, at > 0, !entry.name.startsWith(typed), entry.name !== typed];
    return [{ entry, isDeprecated, rank: penalties.map(Number).join("") + nearnessOf(entry) }];
  });
  const checker = programOf(service).getTypeChecker();
  const matches = ranked
    .sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank))
    .map(({ entry, isDeprecated }, index): Match => {
      const { name, kind, symbol } = entry;
      const edit = editFor(entry);
      const match = { text: name, kind: KINDS[kind] ?? kind, ...(edit && { edit }) };
      if (!isRich) return match;
      const signature = symbol && index < MAX_SIGNATURES ? signatureOf(checker, symbol) : undefined;
      return { ...match, ...(signature && { signature }), ...(isDeprecated && { isDeprecated }) };
    });
  return { matches, start, end };
}

/** Of those that rewrite the dot, `["Cost Total"]` and `?.name` are. `[Symbol]`, `(await p).x` and a tuple's `[0]` are not. */
function isWorthOffering({ kind, insertText, symbol }: ts.CompletionEntry): boolean {
  if (kind === ts.ScriptElementKind.warning) return false;
  if (insertText === undefined) return true;
  if (/^(?:\?\.)?\[\d/.test(insertText)) return symbol?.declarations !== undefined;
  return /^(?:\?\.)?\[["']|^\?\.[^[]/.test(insertText);
}

function editFor({ name, insertText, replacementSpan }: ts.CompletionEntry): Match["edit"] {
  if (insertText === undefined || !replacementSpan) return undefined;
  // The compiler would write a column named 007 as `[007]`.
  return { text: insertText.replace(/\[.*/s, () => `[${JSON.stringify(name)}]`), start: replacementSpan.start };
}

/** The compiler ranks the names of earlier cells with globals and keywords. They go just after the cell's own. */
function nearnessOf({ symbol, sortText, kind }: ts.CompletionEntry): string {
  const file = symbol?.declarations?.[0]?.getSourceFile();
  if (!file || !isCellFile(file) || sortText !== GLOBAL_RANK) return sortText;
  return kind === ts.ScriptElementKind.alias ? "13" : "12";
}

/** By the comments' text, since files are mostly parsed without them. One overload that is current is enough. */
function isMarkedDeprecated(symbol: ts.Symbol | undefined): boolean {
  const isMarked = (node: ts.Declaration): boolean => {
    const commented = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    const { text } = node.getSourceFile();
    return commented.pos >= 0 && text.slice(commented.pos, commented.getStart()).includes("@deprecated");
  };
  return Boolean(symbol?.declarations?.length) && (symbol?.declarations?.every(isMarked) ?? false);
}

function signatureOf(checker: ts.TypeChecker, declared: ts.Symbol): string | undefined {
  const symbol = behindAlias(checker, declared);
  const { Value, Class, Enum, Module } = ts.SymbolFlags;
  if (!(symbol.flags & Value) || symbol.flags & (Class | Enum | Module)) return undefined;
  const type = checker.getTypeOfSymbol(symbol);
  const [call] = type.getCallSignatures();
  const text = withoutCellFiles(call ? checker.signatureToString(call) : `: ${checker.typeToString(type)}`);
  return text.length > MAX_SIGNATURE_LENGTH ? `${text.slice(0, MAX_SIGNATURE_LENGTH)}…` : text;
}

export function describeMatch(
  service: ts.LanguageService,
  file: ts.SourceFile,
  cursor: number,
  name: string,
): Description | undefined {
  const details = service.getCompletionEntryDetails(file.fileName, cursor, name, undefined, undefined, {}, undefined);
  const isPlain = details?.kind === ts.ScriptElementKind.keyword || details?.kind === ts.ScriptElementKind.string;
  return details && !isPlain ? describe(ts.displayPartsToString(details.displayParts), details) : undefined;
}
