import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { KernelOutput, Origin } from "../../common/outputs.ts";
import type { Progress } from "../../common/platform.ts";
import { Engine } from "../../engine/engine.ts";
import { createNodePlatform } from "../../hosts/node/node-platform.ts";
import { ancestors } from "../../modules/resolver.ts";
import type { Document } from "./document.ts";
import type { Terminal } from "./terminal.ts";

/** A notebook has the tsconfig.json beside it, as in Jupyter. A page has its project's, where it has none of its own. */
export function openEngine(
  { path, notebook }: Document,
  dist: URL,
  output: (output: KernelOutput, origin: Origin) => void = () => {},
): Engine {
  const platform = createNodePlatform(dist, dirname(resolve(path)));
  const isRoot = (folder: string): boolean =>
    ["tsconfig.json", "package.json", ".git"].some((name) => existsSync(join(folder, name)));
  return new Engine(
    { ...platform, configFolder: notebook ? undefined : ancestors(platform.directory).find(isRoot) },
    output,
  );
}

/** For packages that are fetched outside any cell. */
export function progressOn(terminal: Terminal): Progress {
  const say = (text: string): void => terminal.write("stderr", `${text}\n`);
  return { signal: new AbortController().signal, show: (text) => terminal.showStatus(text), conclude: say, warn: say };
}
