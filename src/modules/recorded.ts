import satisfies from "semver/functions/satisfies.js";
import validVersion from "semver/functions/valid.js";
import type { PackageRequest } from "../common/platform.ts";
import { isRecord, RECORD_KEY, type RecordedPackage } from "../common/version-record.ts";
import { isTag, type PackageSpecifier, parsePackage } from "./specifiers.ts";

export type Wanted = Pick<PackageSpecifier, "name" | "range">;

export function keyOf({ name, range }: Wanted): string {
  return range ? `${name}@${range}` : name;
}

/** The sound entries of what a notebook's metadata holds, and what is wrong with the rest. Anyone may have written it. */
export function readRecord(stored: unknown): { packages: Map<string, RecordedPackage>; fault?: string } {
  const packages = new Map<string, RecordedPackage>();
  if (stored === undefined || stored === null) return { packages };
  const what = `The record of versions in the notebook's metadata ("${RECORD_KEY}")`;
  const { format = 1, packages: entries = {} } = Object(stored) as Record<string, unknown>;
  if (format !== 1) {
    return {
      packages,
      fault: `${what} has format ${JSON.stringify(format)}, which needs a newer tsnb. It is not used.`,
    };
  }
  if (!isRecord(stored) || !isRecord(entries)) return { packages, fault: `${what} is damaged, and is not used.` };
  const damaged: string[] = [];
  for (const [key, entry] of Object.entries(entries)) {
    if (isSound(key, entry)) packages.set(key, entry);
    else damaged.push(JSON.stringify(key));
  }
  return {
    packages,
    ...(damaged.length > 0 && { fault: `${what} is damaged, and is not used for ${damaged.join(", ")}.` }),
  };
}

/** Names and versions go to npm and into addresses, so they must be nothing else. */
function isSound(key: string, entry: unknown): entry is RecordedPackage {
  const { version, dependencies = [] } = Object(entry) as Record<string, unknown>;
  const isId = (id: unknown): boolean => {
    const wanted = typeof id === "string" ? packageIn(id) : undefined;
    return wanted?.range !== undefined && keyOf(wanted) === id && validVersion(wanted.range) !== null;
  };
  const wanted = packageIn(key);
  if (!wanted || keyOf(wanted) !== key || typeof version !== "string") return false;
  return isId(`${wanted.name}@${version}`) && Array.isArray(dependencies) && dependencies.every(isId);
}

/** The package that a specifier names, if it names one. */
export function packageIn(specifier: string): PackageSpecifier | undefined {
  try {
    return parsePackage(specifier);
  } catch {
    return undefined;
  }
}

/** The request for just the recorded versions, if those fit it. */
export function pinned(request: PackageRequest, entry: RecordedPackage | undefined): PackageRequest {
  const { range } = request;
  const fits = entry && (range === "*" || isTag(range) || satisfies(entry.version, range));
  return fits ? { ...request, range: entry.version, preferred: entry.dependencies ?? [] } : request;
}

/** The versions of one package among some ids. */
export function versionsAmong(ids: string[] | undefined, name: string): string[] {
  return (ids ?? []).filter((id) => id.startsWith(`${name}@`)).map((id) => id.slice(name.length + 1));
}
