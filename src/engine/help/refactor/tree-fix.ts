import type ts from "typescript";

/** A fix by offsets into the files that the checker knows. */
export interface TreeFix {
  title: string;
  changes: { file: string; start: number; end: number; text: string }[];
}

export function insertion(beside: ts.Node, at: number, text: string): TreeFix["changes"][number] {
  return { file: beside.getSourceFile().fileName, start: at, end: at, text };
}
