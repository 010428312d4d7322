/** The versions of the packages that a notebook used. docs/formats.md gives the stored format. */

/** Its key in a notebook's metadata, in the metadata of a request that brings it, and in an `execute_reply`. */
export const RECORD_KEY = "tsnb";

export interface RecordedPackage {
  version: string;
  /** All that it needs however deep, and its `@types` with what those need, as ids such as `internmap@2.0.3`. */
  dependencies?: string[];
}

/** By the name that cells import, with the range where they give one, as in `ms@2`. */
export type RecordedPackages = Record<string, RecordedPackage>;

export interface VersionRecord {
  format: 1;
  packages: RecordedPackages;
}

/** What a notebook is to store once it has used these packages. It is `stored` itself if nothing changes. */
export function withRecorded(stored: unknown, used: RecordedPackages): unknown {
  const { format = 1, packages } = Object(stored) as { format?: unknown; packages?: unknown };
  const old = (isRecord(packages) ? packages : {}) as RecordedPackages;
  const textOf = (entry: RecordedPackage | undefined): string => JSON.stringify([entry?.version, entry?.dependencies]);
  // A record in another format was written by a newer tsnb, and stays as it is.
  if (format !== 1 || Object.keys(used).every((key) => textOf(old[key]) === textOf(used[key]))) return stored;
  const entries = Object.entries({ ...old, ...used }).sort(([a], [b]) => (a < b ? -1 : 1));
  return { ...(isRecord(stored) && stored), format, packages: Object.fromEntries(entries) };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
