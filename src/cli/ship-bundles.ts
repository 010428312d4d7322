import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../common/errors.ts";
import { withSources } from "../common/files.ts";
import type { KeyValueStore, PackageRequest, Platform } from "../common/platform.ts";
import { BROWSER_TRAITS } from "../hosts/browser/browser-traits.ts";
import { PACKAGE_FOLDER, packageFiles } from "../hosts/browser/package-files.ts";
import { createNodePlatform } from "../hosts/node/node-platform.ts";
import { addRoot, emptyLock } from "../modules/lock.ts";
import { bundlePackage } from "../modules/package-bundle.ts";
import { idOf, pickAtHand, type Release, unpack } from "../modules/registry.ts";
import { Resolver } from "../modules/resolver.ts";

/**
 * Bundles the main file of each package as a visitor's browser would, which spares that the download of the bundler and
 * its work. Gives the files by the keys under which a browser would store them.
 */
export async function shipBundles(
  folder: string,
  requests: PackageRequest[],
  shipped: Release[],
  dist: URL,
): Promise<Record<string, string>> {
  const files: Record<string, string> = {};
  const bundles: KeyValueStore = {
    get: async () => undefined,
    async setMany(entries) {
      for (const [key, bundle] of entries) {
        const file = (files[key] ??= `packages/bundle-${Object.keys(files).length}.json`);
        await writeFile(join(folder, file), JSON.stringify({ key, bundle }));
      }
    },
  };
  const find = async (name: string, range: string): Promise<Release> => {
    const release = pickAtHand(
      shipped.filter((each) => each.name === name),
      range,
    );
    if (!release) throw new UserError(`${name}@${range} is not shipped`);
    return release;
  };

  async function bundle(request: PackageRequest): Promise<void> {
    const lock = await addRoot(emptyLock(), request, find);
    const sources = packageFiles({
      lock: async () => lock,
      files: async (release) => unpack(idOf(release), await readFile(join(folder, release.dist.tarball))),
    });
    const node = createNodePlatform(dist, folder);
    const packages = { ...node.packages, folder: PACKAGE_FOLDER, bundles };
    const platform: Platform = { ...node, ...BROWSER_TRAITS, directory: "/", sources, packages };
    const resolver = new Resolver(platform);
    const found = await withSources(sources, () => resolver.resolve(request.alias, "/cell.ts"));
    if (found.kind === "file") await bundlePackage(platform, resolver, found.id, new Set());
  }

  // A package may have types or subpaths alone. Any real fault is told to the cell that imports it.
  for (const request of requests) await bundle(request).catch(() => {});
  return files;
}
