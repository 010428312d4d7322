import type { TouchedFiles } from "../../common/contract.ts";

/** The most files noted for one script, since each is looked at again whenever an editor asks what is stale. */
const MAX_FILES = 200;

let touched = { read: new Set<string>(), written: new Set<string>() };

/** Notes that code reads a file's contents, or replaces or adds to them. */
export function touchFile(how: keyof TouchedFiles, path: string): void {
  // A file that the cell wrote before it read it is no input of that cell.
  const isOwn = how === "read" && touched.written.has(path);
  if (!isOwn && touched[how].size < MAX_FILES && !path.includes("/node_modules/")) touched[how].add(path);
}

/** Those since the last call. */
export function takeTouchedFiles(): TouchedFiles {
  const { read, written } = touched;
  touched = { read: new Set(), written: new Set() };
  return { read: [...read], written: [...written] };
}
