import legacy from "url";
import { resolve } from "pathe";
import { fromFileUrl, toFileUrl } from "../../../common/files.ts";

/** The package has only the old half of `node:url`. */
export default {
  ...legacy,
  URL,
  URLSearchParams,
  fileURLToPath: fromFileUrl,
  pathToFileURL: (path: string): URL => new URL(toFileUrl(resolve(process.cwd(), path))),
};
