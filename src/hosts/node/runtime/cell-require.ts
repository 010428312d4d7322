import { createRequire } from "node:module";
import { join } from "node:path";
import { codeOf } from "../../../common/errors.ts";

/** A `require` that looks in the kernel's own packages for what the notebook's `node_modules` lacks. */
export function createCellRequire(path: string, packageFolders: string[]): NodeJS.Require {
  const near = createRequire(path);
  function resolve(specifier: string, options?: { paths?: string[] }): string {
    try {
      return near.resolve(specifier, options);
    } catch (error) {
      if (codeOf(error) !== "MODULE_NOT_FOUND" || options?.paths || specifier.startsWith(".")) throw error;
      for (const folder of packageFolders) {
        try {
          return createRequire(join(folder, "cell.js")).resolve(specifier);
        } catch (other) {
          if (codeOf(other) !== "MODULE_NOT_FOUND") throw other;
        }
      }
      throw error;
    }
  }
  const require = (specifier: string): unknown => near(resolve(specifier));
  return Object.assign(require, near, { resolve: Object.assign(resolve, { paths: near.resolve.paths }) });
}
