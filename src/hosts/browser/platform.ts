import { join } from "pathe";
import { UserError } from "../../common/errors.ts";
import type { Platform } from "../../common/platform.ts";
import { spawnRuntime } from "./spawn-runtime.ts";

/** What a page tells the kernel's worker. */
export interface PageSettings {
  /** The address of the folder that holds tsnb's files. */
  base: string;
  /** The notebook's folder among the page's files. */
  directory: string;
}

export function createPlatform({ base, directory }: PageSettings): Platform {
  return {
    target: "browser",
    directory: join("/", directory),
    ownCode: base,
    async readAsset(name) {
      const url = new URL(name, base);
      const response = await fetch(url);
      if (!response.ok) throw new UserError(`Cannot load ${url.href}: the server answered ${response.status}`);
      return response.text();
    },
    startRuntime: (events) => spawnRuntime(new URL("runtime.js", base), events),
  };
}
