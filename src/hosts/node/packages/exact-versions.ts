import { readFile, writeFile } from "node:fs/promises";
import { join } from "pathe";
import compare from "semver/functions/compare.js";
import satisfies from "semver/functions/satisfies.js";
import { readText } from "../../../common/files.ts";
import type { PackageRequest } from "../../../common/platform.ts";
import { neededBy } from "../../../modules/lock.ts";
import { toRelease } from "../../../modules/registry.ts";
import { ancestors } from "../../../modules/resolver.ts";
import { isInPackage, isTag, parsePackage } from "../../../modules/specifiers.ts";
import { sources } from "../disk/disk-files.ts";

interface Project {
  dependencies?: Record<string, string>;
  overrides?: Record<string, unknown> | undefined;
}

/**
 * Has npm take a request's preferred versions while `install` runs in `folder`. An override whose key is `ms@2.1.3`
 * applies to just those dependencies on `ms` that allow that version.
 */
export async function withPreferred<T>(folder: string, request: PackageRequest, install: () => Promise<T>): Promise<T> {
  if (!request.preferred?.length) return install();
  const path = join(folder, "package.json");
  const read = async (): Promise<Project> => JSON.parse(await readFile(path, "utf8")) as Project;
  const write = async (overrides: Project["overrides"]): Promise<void> =>
    writeFile(path, `${JSON.stringify({ ...(await read()), overrides }, undefined, 2)}\n`);
  const { dependencies, overrides } = await read();
  const direct = new Map(Object.entries({ ...dependencies, [request.alias]: "*" }));
  const pins = request.preferred
    .map((id) => ({ id, ...parsePackage(id) }))
    .filter(({ name, range = "" }) => {
      // npm refuses to override a dependency of the project itself.
      const spec = direct.get(name);
      return spec === undefined || (spec !== "*" && !isTag(spec) && !satisfies(range, spec));
    })
    // Newest first, since npm takes the first override that fits.
    .sort((a, b) => compare(b.range ?? "", a.range ?? ""));
  await write({ ...overrides, ...Object.fromEntries(pins.map(({ id, range }) => [id, range])) });
  return install().finally(() => write(overrides));
}

/** The ids of all that the package in a folder needs, however deep, as Node would find them. */
export function dependenciesOnDisk(folder: string): string[] {
  const [reached, ids] = [new Set([folder]), new Set<string>()];
  for (const each of reached) {
    const manifest = JSON.parse(readText(sources, join(each, "package.json")) ?? "{}");
    if (each !== folder && manifest.name && manifest.version) ids.add(`${manifest.name}@${manifest.version}`);
    for (const [alias] of neededBy(toRelease(manifest, { tarball: "" }))) {
      const places = ancestors(each).map((root) => join(root, "node_modules", alias));
      const found = places.find((place) => sources.kind(place) === "directory");
      if (found && isInPackage(sources.realpath(found))) reached.add(sources.realpath(found));
    }
  }
  return [...ids];
}
