import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { KernelOutput, Origin } from "../../common/outputs.ts";
import type { Platform, Progress, RuntimeProcess } from "../../common/platform.ts";
import { NOTHING_WRITTEN, withWritten, type Written } from "../../engine/document/written-files.ts";
import { Engine } from "../../engine/engine.ts";
import { createNodePlatform } from "../../hosts/node/node-platform.ts";
import { ancestors } from "../../modules/resolver.ts";
import type { Document } from "./document.ts";
import type { Terminal } from "./terminal.ts";

export function openEngine(
  document: Document,
  dist: URL,
  output: (output: KernelOutput, origin: Origin) => void,
): Engine {
  return new Engine(platformFor(document, dist), output);
}

/** An engine that runs nothing, and so can be told that files are there which cells would have written. */
export interface Checking {
  engine: Engine;
  pretend(written: Written): void;
}

export function openForChecking(document: Document, dist: URL): Checking {
  const platform = platformFor(document, dist);
  let written = NOTHING_WRITTEN;
  const sources = withWritten(platform.sources, () => written);
  const startRuntime = (): RuntimeProcess => ({ send() {}, raiseStop() {}, async flushed() {}, kill() {} });
  return {
    engine: new Engine({ ...platform, sources, startRuntime }, () => {}),
    pretend: (files) => void (written = files),
  };
}

/** A notebook has the tsconfig.json beside it, as in Jupyter. A page has its project's, where it has none of its own. */
function platformFor({ path, notebook }: Document, dist: URL): Platform {
  const platform = createNodePlatform(dist, dirname(resolve(path)));
  const isRoot = (folder: string): boolean =>
    ["tsconfig.json", "package.json", ".git"].some((name) => existsSync(join(folder, name)));
  return { ...platform, configFolder: notebook ? undefined : ancestors(platform.directory).find(isRoot) };
}

/** For packages that are fetched outside any cell. */
export function progressOn(terminal: Terminal): Progress {
  const say = (text: string): void => terminal.write("stderr", `${text}\n`);
  return { signal: new AbortController().signal, show: (text) => terminal.showStatus(text), conclude: say, warn: say };
}
