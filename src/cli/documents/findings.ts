import type { Underline } from "../../common/editor-help.ts";
import type { Block } from "./document.ts";

/** What a check has to say of one block. */
export interface Finding {
  /** By offsets into the block's text. */
  underlines: Underline[];
  /** What was left unchecked, and why. */
  omitted?: { isWhole: boolean; reason: string } | undefined;
}

export type Findings = Map<Block, Finding>;

export function isError({ severity }: Underline): boolean {
  return severity === "error";
}

export function asWarning(underline: Underline): Underline {
  return { ...underline, severity: "warning" };
}

/** The compiler's number for it, or 0. */
export function codeOf({ message }: Underline): number {
  return Number(/^TS(\d+)/.exec(message)?.[1] ?? 0);
}

/** Leaves out the errors that a block's marks announce. */
export function unexpected({ failure, allowedCodes }: Block, underlines: Underline[]): Underline[] {
  if (failure === "none") return underlines;
  return allowedCodes ? underlines.filter((underline) => !allowedCodes.includes(codeOf(underline))) : [];
}
