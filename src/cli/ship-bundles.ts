import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../common/errors.ts";
import { withSources } from "../common/files.ts";
import { NO_PROGRESS, type PackageRequest, type Platform } from "../common/platform.ts";
import { BROWSER_TRAITS } from "../hosts/browser/browser-traits.ts";
import { idAt, PACKAGE_FOLDER, packageFiles, withPackages } from "../hosts/browser/package-files.ts";
import type { Outline } from "../hosts/browser/package-store.ts";
import { createNodePlatform } from "../hosts/node/node-platform.ts";
import { addRoot, dependenciesIn, emptyLock } from "../modules/lock.ts";
import { type Bundle, bundlePackage } from "../modules/package-bundle.ts";
import { idOf, pickAtHand, type Release, unpack } from "../modules/registry.ts";
import { Resolver } from "../modules/resolver.ts";

const OUTLINES = "packages/outlines.json";

/** The packages beside a kernel's files, as a visitor's browser will see them. */
export class ShippedPackages {
  /** The files of the bundles that have been made, by the keys under which a browser would store them. */
  readonly bundles: Record<string, string> = {};
  readonly #folder: string;
  readonly #shipped: Release[];
  #lock = emptyLock();
  #latest: Bundle | undefined;

  constructor(folder: string, shipped: Release[]) {
    this.#folder = folder;
    this.#shipped = shipped;
  }

  isInstalled(id: string): boolean {
    return id in this.#lock.packages;
  }

  /** A browser's platform, with the files of `node` and these packages alone. */
  platformOver(node: Platform): Platform {
    const packaged = packageFiles({
      lock: async () => this.#lock,
      files: (release) => this.#unpack(release),
      outline: async () => undefined,
    });
    const packages: Platform["packages"] = {
      folder: PACKAGE_FOLDER,
      bundles: { get: async () => undefined, setMany: (entries) => this.#store(entries) },
      open: async () => {},
      settled: async () => {},
      keepApart() {},
      newest: async () => [],
      dependenciesOf: async (folder) => dependenciesIn(this.#lock, idAt(folder)),
      install: async (request) => {
        this.#lock = await addRoot(this.#lock, request, async (name, range) => this.#find(name, range));
        packaged.refresh();
      },
    };
    return { ...node, ...BROWSER_TRAITS, shell: undefined, sources: withPackages(node.sources, packaged), packages };
  }

  /** Spares a browser the download of the bundler and its work. `evaluated` has the files that it will have by then. */
  async bundle(platform: Platform, resolver: Resolver, id: string, evaluated = new Set<string>()): Promise<void> {
    if (evaluated.has(id)) return;
    await bundlePackage(platform, resolver, id, evaluated);
    for (const file of this.#latest?.included ?? []) evaluated.add(file);
  }

  /** Writes the outlines of what is installed, and gives their file. */
  async writeOutlines(): Promise<string | undefined> {
    const outlines: Record<string, Outline> = {};
    for (const [id, { release }] of Object.entries(this.#lock.packages)) {
      const files = await this.#unpack(release);
      const wanted = [...files].filter(
        ([path, bytes]) => /(?:^|\/)package\.json$|\.d\.[cm]?ts$/.test(path) && isUtf8(bytes),
      );
      const texts = Object.fromEntries(wanted.map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
      outlines[id] = { paths: [...files.keys()], texts };
    }
    if (Object.keys(outlines).length === 0) return undefined;
    await writeFile(join(this.#folder, OUTLINES), JSON.stringify(outlines));
    return OUTLINES;
  }

  async #unpack(release: Release): Promise<Map<string, Uint8Array>> {
    return unpack(idOf(release), await readFile(join(this.#folder, release.dist.tarball)));
  }

  #find(name: string, range: string): Release {
    const release = pickAtHand(
      this.#shipped.filter((each) => each.name === name),
      range,
    );
    if (release) return release;
    throw Object.assign(new UserError(`${name} is not to be had from the registry`), { code: "E404" });
  }

  async #store(entries: [key: string, bundle: unknown][]): Promise<void> {
    for (const [key, bundle] of entries) {
      const file = `packages/bundle-${createHash("sha256").update(key).digest("hex").slice(0, 12)}.json`;
      await writeFile(join(this.#folder, (this.bundles[key] = file)), JSON.stringify({ key, bundle }));
      this.#latest = bundle as Bundle;
    }
  }
}

/** Bundles the main file of each package, and gives the files by their keys. */
export async function shipBundles(
  folder: string,
  requests: PackageRequest[],
  shipped: Release[],
  dist: URL,
): Promise<Record<string, string>> {
  async function bundle(request: PackageRequest): Promise<Record<string, string>> {
    const packages = new ShippedPackages(folder, shipped);
    const platform = packages.platformOver(createNodePlatform(dist, folder));
    await platform.packages.install(request, NO_PROGRESS);
    const resolver = new Resolver(platform);
    const found = await withSources(platform.sources, () => resolver.resolve(request.alias, `${PACKAGE_FOLDER}/_`));
    if (found.kind === "file") await packages.bundle(platform, resolver, found.id);
    return packages.bundles;
  }

  const files = {};
  // A package may have types or subpaths alone. Any real fault is told to the cell that imports it.
  for (const request of requests) Object.assign(files, await bundle(request).catch(() => ({})));
  return files;
}
