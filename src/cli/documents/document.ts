import type { Output } from "../../client/types.ts";

/** A notebook or a Markdown page, as `tsnb run` and `tsnb check` see either. */
export interface Document {
  /** As the user gave it. */
  path: string;
  parts: Part[];
  /** For a notebook, all of its file but the cells. */
  notebook?: Record<string, unknown>;
}

export type Part = Prose | Block;

export interface Prose {
  kind: "prose";
  /** Markdown. */
  text: string;
  /** For a notebook, the cell as the file has it. */
  cell?: Record<string, unknown>;
}

/** A cell, or a TypeScript block of a page. */
export interface Block extends Omit<Prose, "kind"> {
  kind: "code";
  session: string;
  isSkipped: boolean;
  isHidden: boolean;
  /** `required` is for an example of an error, and `allowed` for Jupyter's tag `raises-exception`. */
  failure: "none" | "required" | "allowed";
  /** Where a position in `text` is in the file, and how a message names that. */
  locate(line: number, column: number): { line: number; place: string };
  /** Present once it has run. */
  run?: { count: number; outputs: Output[] };
}

/** The blocks that run, for each kernel that they need. */
export function sessionsOf({ parts }: Document): Block[][] {
  const sessions = new Map<string, Block[]>();
  for (const part of parts) {
    if (part.kind === "code" && !part.isSkipped) {
      sessions.set(part.session, [...(sessions.get(part.session) ?? []), part]);
    }
  }
  return [...sessions.values()];
}

export function cellsOf(blocks: Block[]): { id: string; text: string }[] {
  return blocks.map(({ text }, index) => ({ id: String(index), text }));
}
