import maxSatisfying from "semver/ranges/max-satisfying.js";
import validRange from "semver/ranges/valid.js";
import { UserError } from "../common/errors.ts";
import type { PackageRequest } from "../common/platform.ts";
import { versionsAmong } from "./recorded.ts";
import { idOf, pick, type Release } from "./registry.ts";

/** Which packages a folder's notebooks have, and which version each of them gets of its dependencies. */
export interface Lock {
  format: 1;
  /** From the names that cells import to ids such as `react@19.0.0`. */
  roots: Record<string, string>;
  packages: Record<string, { release: Release; links: Record<string, string> }>;
  /** The ids that the site shipped when this was last written. */
  shipped?: string[];
}

export function emptyLock(): Lock {
  return { format: 1, roots: {}, packages: {} };
}

/**
 * A copy of the lock with one more root. A version that is there already is used wherever it fits, so that packages
 * share one instance of it.
 */
export async function addRoot(
  old: Lock,
  request: PackageRequest,
  find: (name: string, range: string) => Promise<Release>,
): Promise<Lock> {
  const lock = structuredClone(old);
  const narrowed = (need: PackageRequest): PackageRequest => {
    // What cells import comes first, as with npm, or a plugin would get a React of its own.
    const imported = versionsAmong([lock.roots[need.name] ?? ""], need.name);
    const preferred = versionsAmong(request.preferred, need.name);
    const version =
      preferred.length > 0 && (maxSatisfying(imported, need.range) ?? maxSatisfying(preferred, need.range));
    return { ...need, range: version || need.range };
  };
  const present = (name: string, range: string): Release | undefined => {
    // A tag, such as `latest`, asks what the registry has now.
    if (!validRange(range)) return undefined;
    const all = Object.values(lock.packages)
      .map(({ release }) => release)
      .filter((release) => release.name === name);
    return (
      pick(
        all.filter((release) => lock.roots[name] === idOf(release)),
        range,
      ) ?? pick(all, range)
    );
  };

  // A level at a time, fetched together but chosen in order, so that the outcome does not hang on the network's pace.
  let level = [{ ...request, into: lock.roots }];
  while (level.length > 0) {
    const candidates = await Promise.all(level.map(({ name, range }) => present(name, range) ?? find(name, range)));
    level = level.flatMap(({ alias, name, range, into }, index) => {
      const release = present(name, range) ?? (candidates[index] as Release);
      const id = (into[alias] = idOf(release));
      if (lock.packages[id]) return [];
      const { links } = (lock.packages[id] = { release, links: {} });
      return needsOf(release).map((need) => ({ ...narrowed(need), into: links }));
    });
  }
  return lock;
}

/** The ids of all that a package needs, however deep. */
export function dependenciesIn({ packages }: Lock, id: string): string[] {
  const reached = new Set([id]);
  for (const each of reached) for (const next of Object.values(packages[each]?.links ?? {})) reached.add(next);
  return [...reached].slice(1);
}

function needsOf(release: Release): PackageRequest[] {
  return neededBy(release).map(([alias, spec]) => {
    const [, name = alias, range = spec] = /^npm:(@?[^@]+)(?:@|$)(.*)/.exec(spec) ?? [];
    if (/[:/]/.test(range)) {
      throw new UserError(`${idOf(release)} needs ${alias} from ${spec}, which is no registry`, "ImportError");
    }
    return { alias, name, range: range || "*" };
  });
}

/** Optional dependencies are left out: they are native code, nearly always. */
export function neededBy(release: Omit<Release, "dist">): [alias: string, spec: string][] {
  const {
    dependencies,
    optionalDependencies = {},
    peerDependencies,
    peerDependenciesMeta = {},
    bundleDependencies: bundled,
  } = release;
  const isOptional = (alias: string): boolean =>
    alias in optionalDependencies || (!dependencies?.[alias] && Boolean(peerDependenciesMeta[alias]?.optional));
  const isBundled = (alias: string): boolean =>
    Array.isArray(bundled) ? bundled.includes(alias) : bundled === true && alias in (dependencies ?? {});
  return Object.entries({ ...peerDependencies, ...dependencies }).filter(
    ([alias]) => !isOptional(alias) && !isBundled(alias),
  );
}
