import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readTsconfig } from "../../checker/tsconfig.ts";
import type { KernelOutput, Origin } from "../../common/outputs.ts";
import type { Packages, Platform, Progress, RuntimeProcess } from "../../common/platform.ts";
import { NOTHING_WRITTEN, withWritten, type Written } from "../../engine/document/written-files.ts";
import { Engine } from "../../engine/engine.ts";
import { createNodePlatform } from "../../hosts/node/node-platform.ts";
import { ancestors } from "../../modules/resolver.ts";
import type { Document } from "./document.ts";
import type { Terminal } from "./terminal.ts";

/** A document's engine. `overlayFiles` shows it files that are not on the disk, as those of `// @filename:`. */
export interface DocumentEngine {
  engine: Engine;
  overlayFiles(written: Written): void;
}

export function openEngine(
  document: Document,
  dist: URL,
  output: (output: KernelOutput, origin: Origin) => void,
): DocumentEngine {
  return open(document, platformFor(document, dist), output);
}

export function openForChecking(document: Document, dist: URL, hasDom = false, packages?: Packages): DocumentEngine {
  const platform = platformFor(document, dist);
  const readAsset = hasDom ? withDom(platform.readAsset) : platform.readAsset;
  return openIdle(document, { ...platform, readAsset, packages: packages ?? platform.packages });
}

/** An engine with no runtime, for checks alone. */
export function openIdle(document: Document, platform: Platform): DocumentEngine {
  const startRuntime = (): RuntimeProcess => ({ send() {}, raiseStop() {}, async flushed() {}, kill() {} });
  return open(document, { ...platform, startRuntime }, () => {});
}

function open(
  { versions }: Document,
  platform: Platform,
  output: (output: KernelOutput, origin: Origin) => void,
): DocumentEngine {
  let written = NOTHING_WRITTEN;
  const sources = withWritten(platform.sources, () => written);
  const engine = new Engine({ ...platform, sources }, output);
  void engine.versions.take(versions);
  return { engine, overlayFiles: (files) => void (written = files) };
}

/** As for `tsc`, a tsconfig.json that names no `lib` has the DOM too. */
export function projectHasDom(document: Document, dist: URL): boolean {
  const { sources, configFolder } = platformFor(document, dist);
  if (!configFolder || sources.kind(`${configFolder}/tsconfig.json`) !== "file") return false;
  const { lib } = readTsconfig(sources, configFolder).options;
  return lib?.some((name) => /^lib\.dom\b/.test(name)) ?? true;
}

/** Node's declarations get the DOM's in place of those of WebAssembly, which are a part of them. */
function withDom(readAsset: Platform["readAsset"]): Platform["readAsset"] {
  return async (name) => {
    const text = await readAsset(name);
    if (!name.startsWith("types-node")) return text;
    const dom: unknown = JSON.parse(await readAsset("types-page-bare.json"))["lib.dom.d.ts"];
    return JSON.stringify({
      ...JSON.parse(text),
      "lib.dom.d.ts": dom,
      "webassembly.d.ts": '/// <reference lib="dom" />',
    });
  };
}

/** A notebook has the tsconfig.json beside it, as in Jupyter. A page has its project's, where it has none of its own. */
export function platformFor({ path, notebook }: Document, dist: URL): Platform {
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
