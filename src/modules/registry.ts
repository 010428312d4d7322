import { sha1 } from "@noble/hashes/legacy";
import { sha256, sha384, sha512 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import maxSatisfying from "semver/ranges/max-satisfying.js";
import compare from "semver/functions/compare.js";
import satisfies from "semver/functions/satisfies.js";
import { messageOf, UserError } from "../common/errors.ts";
import { decodeText, toBase64 } from "../common/text.ts";
import { download } from "./download.ts";

/** One version of a package, in the fields of a registry's answer that we use. */
export interface Release {
  name: string;
  version: string;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  /** Dependencies that are in its own tarball. `true` is for all. */
  bundleDependencies?: string[] | boolean;
  deprecated?: string;
  dist: { tarball: string; integrity?: string; shasum?: string };
}

interface Listing {
  versions: Record<string, Release>;
  "dist-tags": Record<string, string>;
}

export function idOf({ name, version }: Release): string {
  return `${name}@${version}`;
}

/** The newest release in a range, and as npm has it, one that is deprecated only if all are. */
export function pick(releases: Release[], range: string): Release | undefined {
  const newest = (among: Release[]): Release | undefined => {
    const best = maxSatisfying(
      among.map(({ version }) => version),
      range,
    );
    return among.find(({ version }) => version === best);
  };
  return newest(releases.filter(({ deprecated }) => !deprecated)) ?? newest(releases);
}

/** The same among releases at hand, where any one will do for no range or for `latest`, a prerelease too. */
export function pickAtHand(releases: Release[], range: string): Release | undefined {
  if (range !== "*" && range !== "latest") return pick(releases, range);
  return pick(releases, "*") ?? releases.toSorted((a, b) => compare(b.version, a.version))[0];
}

/** The fields that we keep of a manifest, or of a registry's answer. */
export function toRelease(
  source: Omit<Release, "dist"> & { bundledDependencies?: string[] },
  dist: Release["dist"],
): Release {
  const { name, version, dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = source;
  const bundleDependencies = source.bundleDependencies ?? source.bundledDependencies;
  return {
    name,
    version,
    dependencies,
    optionalDependencies,
    peerDependencies,
    peerDependenciesMeta,
    bundleDependencies,
    dist,
  };
}

export class Registry {
  readonly #url: string;
  readonly #listings = new Map<string, Promise<Listing>>();

  constructor(url: string) {
    this.#url = url.replace(/\/?$/, "/");
  }

  async find(name: string, range: string, signal?: AbortSignal): Promise<Release> {
    if (!this.#listings.has(name)) this.#listings.set(name, this.#fetchListing(name, signal));
    const { versions = {}, "dist-tags": tags = {} } = await (this.#listings.get(name) as Promise<Listing>);
    const latest = versions[tags.latest ?? ""];
    const fitting = range === "*" || satisfies(latest?.version ?? "", range) ? latest : undefined;
    const found = Object.hasOwn(tags, range)
      ? versions[tags[range] as string]
      : ((fitting?.deprecated ? undefined : fitting) ?? pick(Object.values(versions), range) ?? fitting);
    if (!found) {
      const message = `Cannot fetch ${name}@${range}: the registry has no such version. Its latest is ${tags.latest}`;
      throw Object.assign(new UserError(message, "ImportError"), { code: "ETARGET" });
    }
    const { tarball, integrity, shasum } = found.dist;
    return toRelease({ ...found, name }, { tarball: this.#ownAddress(name, tarball), integrity, shasum });
  }

  async #fetchListing(name: string, signal?: AbortSignal): Promise<Listing> {
    const headers = { accept: "application/vnd.npm.install-v1+json, application/json" };
    const { bytes } = await download(this.#url + name.replace("/", "%2f"), `the package ${name}`, { headers, signal });
    try {
      return JSON.parse(decodeText(bytes)) as Listing;
    } catch {
      throw new UserError(`Cannot fetch ${name}: ${this.#url} did not answer as an npm registry does`, "ImportError");
    }
  }

  /** A mirror often passes on its source's addresses, which may be out of reach. */
  #ownAddress(name: string, tarball: string): string {
    const at = tarball.lastIndexOf(`/${name}/-/`);
    return at < 0 || tarball.startsWith(this.#url)
      ? new URL(tarball, this.#url).href
      : this.#url + tarball.slice(at + 1);
  }
}

const HASHES = { sha512, sha384, sha256, sha1 };

export async function fetchTarball(release: Release, signal?: AbortSignal): Promise<Uint8Array> {
  const { tarball, integrity = "", shasum } = release.dist;
  const { bytes } = await download(tarball, idOf(release), { signal });
  const [algorithm, hash] = Object.entries(HASHES).find(([name]) => integrity.includes(`${name}-`)) ?? [];
  const isIntact = hash
    ? integrity.includes(`${algorithm}-${toBase64(hash(bytes))}`)
    : bytesToHex(sha1(bytes)) === shasum;
  if (!isIntact) throw damaged(idOf(release), "it fails its integrity check");
  return bytes;
}

/** A tarball's files, by their paths within the package. */
export async function unpack(id: string, tarball: Uint8Array): Promise<Map<string, Uint8Array>> {
  // It makes an Error as it loads, for whose stack V8 would parse all of the kernel's script a second time.
  const { unpackTar } = await import("modern-tar");
  try {
    const stream = new Blob([tarball as BlobPart]).stream().pipeThrough(new DecompressionStream("gzip"));
    const entries = await unpackTar(await new Response(stream).arrayBuffer());
    const files = entries.filter(({ header }) => (header.type ?? "file") === "file");
    return new Map(
      files.map(({ header, data }) => [header.name.replace(/^(\.\/)?[^/]*\/(\.\/)*/, ""), data ?? new Uint8Array()]),
    );
  } catch (error) {
    throw damaged(id, messageOf(error));
  }
}

function damaged(id: string, reason: string): UserError {
  return new UserError(`The tarball of ${id} is damaged: ${reason}. Nothing was installed`, "ImportError");
}
