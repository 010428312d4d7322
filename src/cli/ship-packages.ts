import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join, normalize } from "pathe";
import { codeOf, UserError } from "../common/errors.ts";
import type { PackageRequest } from "../common/platform.ts";
import { decodeText } from "../common/text.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { inScratchFolder } from "../hosts/node/disk/scratch-folder.ts";
import { FLAGS, installError, resolveIn } from "../hosts/node/packages/npm-packages.ts";
import { withSettingsOf } from "../hosts/node/packages/npm-settings.ts";
import { npm } from "../hosts/node/packages/npm.ts";
import { hasTypes, typesRequestFor } from "../modules/autoget.ts";
import { idOf, type Release, toRelease, unpack } from "../modules/registry.ts";

const NPMS_AT_ONCE = 4;

interface Packed {
  release: Release;
  bytes: Uint8Array;
  isTyped: boolean;
}

export interface Shipment extends PackageRequest {
  /** The notebook that imports it. If it cannot be had, that is only a warning. */
  importer?: string;
}

/**
 * Puts packages, with their dependencies and types, beside the kernel. npm fetches them, so its tokens, scoped
 * registries and proxy apply. Nothing of their addresses goes into the site.
 */
export function ship(folder: string, wanted: Shipment[], registry: string | undefined): Promise<Release[]> {
  return withSettingsOf(normalize(process.cwd()), async (settings) => {
    const flags = [...settings, ...(registry ? [`--registry=${registry}`] : [])];
    const all = new Map<string, Packed>();
    const waiting = [...wanted];
    async function work(): Promise<void> {
      for (let next; (next = waiting.shift());) {
        const { importer } = next;
        const found = await fetchWithTypes(next, flags).catch((error: unknown) => {
          if (!importer || !(error instanceof UserError)) throw error;
          console.error(`Not shipped, though ${importer} imports it. ${error.message}`);
          return [];
        });
        for (const packed of found) all.set(idOf(packed.release), packed);
      }
    }
    await Promise.all(Array.from({ length: NPMS_AT_ONCE }, work));
    if (all.size > 0) makeFolder(join(folder, "packages"));
    for (const { release, bytes } of all.values()) await writeFile(join(folder, release.dist.tarball), bytes);
    return [...all.keys()].sort().map((id) => (all.get(id) as Packed).release);
  });
}

async function fetchWithTypes(request: PackageRequest, flags: string[]): Promise<Packed[]> {
  const packed = await fetchWithNeeds(request, flags);
  const { isTyped, release } = packed[0] as Packed;
  if (isTyped || request.name.startsWith("@types/")) return packed;
  const types = await fetchWithNeeds(typesRequestFor(request, release.version), flags).catch((error: unknown) => {
    if (codeOf(error) === "E404" || codeOf(error) === "ETARGET") return [];
    throw error;
  });
  return [...packed, ...types];
}

/** The package itself comes first. */
function fetchWithNeeds(request: PackageRequest, flags: string[]): Promise<Packed[]> {
  return inScratchFolder(async (work) => {
    const ids = await resolveIn(work, request, flags);
    const args = ["pack", "--prefer-offline", ...ids, ...FLAGS, "--force", ...flags];
    const { code, stdout, stderr } = await npm(args, { cwd: work });
    if (code !== 0) throw installError(request, stdout, stderr);
    const files = Object.values(JSON.parse(stdout) as object) as { id: string; filename: string }[];
    return Promise.all(files.map(async ({ id, filename }) => describe(id, await readFile(join(work, filename)))));
  });
}

async function describe(id: string, bytes: Uint8Array): Promise<Packed> {
  const files = await unpack(id, bytes);
  const manifest = JSON.parse(decodeText(files.get("package.json") ?? new Uint8Array()));
  // Not `.tgz`, which some hosts serve as if the compression were the transfer's, so that the hash no longer fits.
  const tarball = `packages/${id.replace(/[^\w.-]/g, "_")}.npm`;
  const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
  const topNames = [...files.keys()].filter((path) => !path.includes("/"));
  return {
    bytes,
    release: toRelease(manifest, { tarball, integrity }),
    isTyped: hasTypes(manifest, topNames, (path) => files.has(path)),
  };
}
