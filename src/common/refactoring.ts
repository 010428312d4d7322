/** The answers to those of an editor's questions that change code, or lead up to that. See editor-help.ts. */

export interface CellRange {
  cell: string;
  start: number;
  end: number;
}

/** The edits of one answer are all by offsets into the texts that came with the question, and none overlap. */
export interface CellEdit extends CellRange {
  text: string;
}

export interface Fix {
  title: string;
  edits: CellEdit[];
}

export interface References {
  name: string;
  /** In the notebook's order. */
  places: (CellRange & { isDeclaration: boolean })[];
  /** Why the name cannot be changed, if so. */
  refusal?: string | undefined;
}

export type Renaming = { edits: CellEdit[] } | { refusal: string };

export interface Formatting {
  edits: CellEdit[];
  /** The cells that are left as they are, since they do not parse. */
  unparsed: string[];
}

/** One level of indentation: some spaces, or a tab. Two spaces if it is left out. */
export interface Indented {
  indent?: string | undefined;
}

/** The name that the cursor is in, or at either end of. */
export function nameAround(text: string, offset: number): { name: string; start: number } | undefined {
  const lineStart = text.slice(0, offset).lastIndexOf("\n") + 1;
  for (const { 0: name, index } of text.slice(lineStart).matchAll(/#?[\p{ID_Continue}$]+/gu)) {
    const start = lineStart + index;
    if (start + name.length >= offset) return start <= offset ? { name, start } : undefined;
  }
  return undefined;
}
