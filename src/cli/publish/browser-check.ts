import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { TypedCell } from "../../common/editor-help.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { NO_PROGRESS } from "../../common/platform.ts";
import { pinned } from "../../modules/recorded.ts";
import type { Supply } from "../../hosts/browser/package-store.ts";
import { idOf } from "../../modules/registry.ts";
import { requestFor } from "../../modules/autoget.ts";
import { isPath, parsePackage } from "../../modules/specifiers.ts";
import { checkStrictly } from "../documents/check-strictly.ts";
import { type Block, cellsOf, type Document, placeOf } from "../documents/document.ts";
import { isError } from "../documents/findings.ts";
import { type DocumentEngine, openIdle, platformFor } from "../documents/open-engine.ts";
import type { SessionFacts } from "../documents/session-run.ts";
import { ShippedPackages } from "../ship-bundles.ts";
import { ship } from "../ship-packages.ts";
import { PublishedFiles } from "./published-files.ts";

export interface BrowserCheck {
  /** The blocks that cannot run in a browser, each with its reason. */
  savedOnly: Map<Block, string>;
  /** What the others need. */
  supply: Omit<Supply, "registry">;
  files: string[];
  directory: string;
  configFolder: string | undefined;
}

interface Target {
  /** The folder of the kernel's files, which gets the packages. */
  kernel: string;
  registry: string | undefined;
  dist: URL;
}

/**
 * Checks the blocks as a reader's browser would, with only the packages and files that can be published, and bundles
 * their imports. Whatever that reads is what the page needs.
 */
export async function checkForBrowser(
  document: Document,
  sessions: SessionFacts[],
  target: Target,
): Promise<BrowserCheck> {
  const { kernel, registry, dist } = target;
  const node = platformFor(document, dist);
  const used = sessions.flatMap(({ packages }) => Object.entries(packages));
  const wanted = used.map(([key, entry]) => ({
    ...pinned(requestFor(parsePackage(key), false), entry),
    importer: document.path,
  }));
  const fetched = await ship(kernel, wanted, registry);
  const savedOnly = new Map<Block, string>();

  // Again without those that failed, so that what only they need stays out of the folder.
  for (;;) {
    const failedBefore = savedOnly.size;
    const live = sessions.map(({ cells }) => cells.filter(({ block }) => !savedOnly.has(block)));
    const files = new PublishedFiles(node);
    const packages = new ShippedPackages(kernel, fetched);
    for (const { block, files: read } of live.flat()) {
      const fault = read.map((path) => files.add(path)).find(Boolean);
      if (fault) savedOnly.set(block, fault);
    }
    for (const cells of live) {
      const opened = openIdle(document, packages.platformOver({ ...node, sources: files.sources }));
      const blocks = cells.map(({ block }) => block);
      const faults = await findFaults(opened, blocks, packages).finally(() => opened.engine.dispose());
      for (const { block, restsOn } of cells) {
        const source = restsOn.find((other) => savedOnly.has(other));
        const reason = source ? `it rests on ${placeOf(source)}` : (savedOnly.get(block) ?? faults.get(block));
        if (reason) savedOnly.set(block, reason);
      }
    }
    if (savedOnly.size > failedBefore) {
      await Promise.all(Object.values(packages.bundles).map((file) => rm(join(kernel, file))));
      continue;
    }
    const shipped = fetched.filter((release) => packages.isInstalled(idOf(release)));
    for (const { dist } of fetched.filter((release) => !shipped.includes(release))) {
      await rm(join(kernel, dist.tarball));
    }
    const { directory, configFolder } = node;
    const hasConfig = files.list().includes(`${configFolder}/tsconfig.json`);
    return {
      savedOnly,
      supply: { shipped, bundles: packages.bundles, outlines: await packages.writeOutlines() },
      files: files.list(),
      directory,
      configFolder: hasConfig ? configFolder : undefined,
    };
  }
}

async function findFaults(
  opened: DocumentEngine,
  blocks: Block[],
  packages: ShippedPackages,
): Promise<Map<Block, string>> {
  const findings = await checkStrictly(opened, blocks, NO_PROGRESS);
  const { document, platform, compiler } = opened.engine.typed;
  const cells: TypedCell[] = cellsOf(blocks);
  const faults = new Map<Block, string>();
  const evaluated = new Set<string>();
  for (const [index, { effects, sketch, surroundings }] of document.layout.layOut(cells, false).entries()) {
    const block = blocks[index] as Block;
    const error = block.failure === "none" ? findings.get(block)?.underlines.find(isError) : undefined;
    try {
      if (effects.some(({ effect }) => effect.kind === "shell")) throw new UserError("it runs a shell command");
      if (error) throw new UserError(error.message);
      for (const specifier of sketch.specifiers.filter((each) => !isPath(each))) {
        // One of types alone has no file to run, and any real fault is among the findings.
        const found = await compiler.modules
          .load(specifier, `${surroundings.directory}/_`, NO_PROGRESS)
          .catch(() => {});
        if (found?.kind === "bundled") await packages.bundle(platform, compiler.modules.resolver, found.id, evaluated);
      }
    } catch (fault) {
      if (!(fault instanceof UserError)) throw fault;
      faults.set(block, messageOf(fault).replace(/(?:\n|\. These are:).*/s, ""));
    }
  }
  return faults;
}
