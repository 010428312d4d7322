import ts from "typescript";

export interface Match {
  text: string;
  /** In the words that JupyterLab has icons for. */
  kind: string;
}

export interface Completions {
  matches: Match[];
  start: number;
  end: number;
}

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

export function completionsAt(service: ts.LanguageService, file: ts.SourceFile, cursor: number): Completions {
  const before = file.text.slice(Math.max(0, cursor - 200), cursor);
  const wordStart = cursor - (/#?[\p{ID_Continue}$]*$/u.exec(before)?.[0].length ?? 0);
  const found = service.getCompletionsAtPosition(file.fileName, cursor, {});
  const entries = (found?.entries ?? []).filter(({ kind }) => kind !== ts.ScriptElementKind.warning);
  const span = found?.optionalReplacementSpan ?? entries[0]?.replacementSpan;
  // In a string, a match replaces all that is between the quotes.
  const isInString = span !== undefined && /['"`]/.test(file.text[span.start - 1] ?? "");
  const [start, end] = isInString ? [span.start, span.start + span.length] : [wordStart, cursor];

  const typed = file.text.slice(start, cursor);
  const matches = entries
    .filter(({ name }) => name.toLowerCase().startsWith(typed.toLowerCase()))
    .sort(
      (a, b) => Number(b.name.startsWith(typed)) - Number(a.name.startsWith(typed)) || compare(a.sortText, b.sortText),
    )
    .map(({ name, kind }) => ({ text: name, kind: KINDS[kind] ?? kind }));
  return { matches, start, end };
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
