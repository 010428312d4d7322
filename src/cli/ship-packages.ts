import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join, normalize } from "pathe";
import { codeOf } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { inScratchFolder } from "../hosts/node/disk/scratch-folder.ts";
import { FLAGS, installError } from "../hosts/node/packages/npm-packages.ts";
import { withSettingsOf } from "../hosts/node/packages/npm-settings.ts";
import { npm } from "../hosts/node/packages/npm.ts";
import { hasTypes, typesRangeFor } from "../modules/autoget.ts";
import { idOf, type Release, toRelease, unpack } from "../modules/registry.ts";
import { parsePackage, typesPackageFor } from "../modules/specifiers.ts";

interface LockEntry {
  /** Only where it differs from the folder's. */
  name?: string;
  version: string;
  optional?: boolean;
  inBundle?: boolean;
}

interface Packed {
  release: Release;
  bytes: Uint8Array;
  isTyped: boolean;
}

/**
 * Puts packages, with their dependencies and types, beside the kernel. npm fetches them, so its tokens, scoped
 * registries and proxy apply. Nothing of their addresses goes into the site.
 */
export function ship(folder: string, specifiers: string[], registry: string | undefined): Promise<Release[]> {
  const wanted = specifiers.map(parsePackage);
  return withSettingsOf(normalize(process.cwd()), async (settings) => {
    const flags = [...settings, ...(registry ? [`--registry=${registry}`] : [])];
    const found = await Promise.all(
      wanted.map(async ({ name, range = "*" }) => {
        const packed = await fetchWithNeeds(name, range, flags);
        const { isTyped, release } = packed[0] as Packed;
        if (isTyped || name.startsWith("@types/")) return packed;
        const types = await fetchWithNeeds(typesPackageFor(name), typesRangeFor(release.version), flags).catch(
          (error: unknown) => {
            if (codeOf(error) === "E404" || codeOf(error) === "ETARGET") return [];
            throw error;
          },
        );
        return [...packed, ...types];
      }),
    );
    const all = [...new Map(found.flat().map((packed) => [idOf(packed.release), packed])).values()];
    if (all.length > 0) makeFolder(join(folder, "packages"));
    for (const { release, bytes } of all) await writeFile(join(folder, release.dist.tarball), bytes);
    return all.map(({ release }) => release);
  });
}

/** The package itself comes first. */
function fetchWithNeeds(name: string, range: string, flags: string[]): Promise<Packed[]> {
  return inScratchFolder(async (work) => {
    const run = async (...args: string[]): Promise<string> => {
      // A site runs anywhere, so the system that builds it must not rule a package out.
      const { code, stdout, stderr } = await npm([...args, ...FLAGS, "--force", ...flags], { cwd: work });
      if (code !== 0) throw installError({ alias: name, name, range }, stdout, stderr);
      return stdout;
    };
    await writeFile(join(work, "package.json"), "{}");
    await run(
      "install",
      "--package-lock-only",
      "--package-lock",
      "--no-legacy-peer-deps",
      "--lockfile-version=3",
      `${name}@${range}`,
    );
    const { packages } = JSON.parse(await readFile(join(work, "package-lock.json"), "utf8")) as {
      packages: Record<string, LockEntry>;
    };
    const ids = [`node_modules/${name}`, ...Object.keys(packages)].flatMap((path) => {
      const { name = path.split("node_modules/").at(-1), version, optional, inBundle } = packages[path] as LockEntry;
      return path === "" || optional || inBundle ? [] : [`${name}@${version}`];
    });
    const listed = JSON.parse(await run("pack", "--prefer-offline", ...new Set(ids))) as object;
    const files = Object.values(listed) as { id: string; filename: string }[];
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
