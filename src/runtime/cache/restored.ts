import { touchFile } from "../changes/touched-files.ts";

/** What a hit leaves for the script that follows it, which stands for the cell's run. */
export const restored: { next?: { result: unknown; files: string[] } | undefined } = {};

/** Gives the script's result, and has it count as the reader of the cell's files. */
export function takeRestored(): unknown {
  const { next } = restored;
  if (!next) return undefined;
  restored.next = undefined;
  for (const path of next.files) touchFile("read", path);
  return next.result;
}
