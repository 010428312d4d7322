import type { TouchedFiles } from "../../common/contract.ts";

/** The most files noted for one script, since each is looked at again whenever an editor asks what is stale. */
const MAX_FILES = 200;

const noFiles = (): Record<keyof TouchedFiles, Set<string>> => ({
  read: new Set(),
  probed: new Set(),
  written: new Set(),
});
let touched = noFiles();

export function touchFile(how: keyof TouchedFiles, path: string): void {
  // A file that the cell wrote before it read it is no input of that cell.
  const isOwn = how !== "written" && touched.written.has(path);
  if (!isOwn && touched[how].size < MAX_FILES && !path.includes("/node_modules/")) touched[how].add(path);
}

/** For adding to a file, moving it or removing it, where what comes of that depends on what was there. */
export function amendFile(path: string): void {
  touchFile("probed", path);
  touchFile("written", path);
}

/** Those since the last call. */
export function takeTouchedFiles(): TouchedFiles {
  const { read, probed, written } = touched;
  touched = noFiles();
  return { read: [...read], probed: [...probed], written: [...written] };
}
