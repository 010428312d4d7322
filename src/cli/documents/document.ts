import type { OutputList } from "../../client/output-list.ts";

/** A notebook or a Markdown page, as `tsnb run` and `tsnb check` see either. */
export interface Document {
  /** As the user gave it. */
  path: string;
  parts: Part[];
  /** For a notebook, all of its file but the cells. */
  notebook?: Record<string, unknown>;
  /** Its record of versions as the file has it, to which a run adds those that it used. */
  versions?: unknown;
}

export type Part = Prose | Block;

export interface Prose {
  kind: "prose";
  /** Markdown, or the content of a notebook's raw cell. */
  text: string;
  /** What Jupyter's tags leave out of a page. */
  removed?: { input: boolean; output: boolean };
  /** For a notebook, the cell as the file has it. */
  cell?: Record<string, unknown>;
}

/** A cell, or a TypeScript block of a page. */
export interface Block extends Omit<Prose, "kind"> {
  kind: "code";
  session: string;
  isSkipped: boolean;
  /** Whether it is checked, but not run. */
  isOnlyChecked?: boolean;
  /** Only `tsnb check` asks for such blocks. To the rest they are prose. */
  isTsx?: boolean;
  /** Whether only its errors show in a page. */
  isHidden: boolean;
  /** `required` is for an example of an error, and `allowed` for Jupyter's tag `raises-exception` and Twoslash's marks. */
  failure: "none" | "required" | "allowed";
  /** Where Twoslash's `@errors` lists the codes of the errors that are allowed. */
  allowedCodes?: number[] | undefined;
  /** Where a position in `text` is in the file, and how a message names that. */
  locate(line: number, column: number): { line: number; place: string };
  /** Present once it has run. */
  run?: { count: number; list: OutputList };
}

/** The blocks that are not skipped, for each kernel that they need. */
export function sessionsOf({ parts }: Document): Block[][] {
  const sessions = new Map<string, Block[]>();
  for (const part of parts) {
    if (part.kind === "code" && !part.isSkipped) {
      sessions.set(part.session, [...(sessions.get(part.session) ?? []), part]);
    }
  }
  return [...sessions.values()];
}

export function isRun(part: Part): part is Block {
  return part.kind === "code" && !part.isSkipped && !part.isOnlyChecked;
}

export function cellsOf(blocks: Block[]): { id: string; text: string }[] {
  return blocks.map(({ text }, index) => ({ id: String(index), text }));
}

/** Where a block starts, as in `guide.md:10` or `report.ipynb:cell 3:1`. */
export function placeOf(block: Block): string {
  return block.locate(1, 1).place.replace(/:\d+$/, "");
}
