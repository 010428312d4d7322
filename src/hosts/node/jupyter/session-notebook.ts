import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { RECORD_KEY } from "../../../common/version-record.ts";

/** The record of versions in the notebook that Jupyter says it has started the kernel for. */
export function recordOfSession(path = process.env.JPY_SESSION_NAME ?? ""): unknown {
  // The kernel starts in the notebook's folder, so a relative path may no longer lead there.
  for (const place of path.endsWith(".ipynb") ? [path, basename(path)] : []) {
    try {
      return JSON.parse(readFileSync(place, "utf8")).metadata[RECORD_KEY];
    } catch {
      // No such file, or no notebook: a session may have any name.
    }
  }
  return undefined;
}
