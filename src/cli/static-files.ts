import { cp, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { codeOf, UserError } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";
import { npm } from "../hosts/node/packages/npm.ts";
import { hasTypes, requestFor, typesRangeFor } from "../modules/autoget.ts";
import { addRoot, emptyLock, type Lock } from "../modules/lock.ts";
import { fetchTarball, idOf, Registry, type Release, unpack } from "../modules/registry.ts";
import { parsePackage, typesPackageFor } from "../modules/specifiers.ts";

export interface PackageOptions {
  package?: string[];
  registry?: string;
}

export async function writeExtension(folder: string, options: PackageOptions, dist: URL): Promise<void> {
  await cp(fileURLToPath(new URL("extension", dist)), folder, { recursive: true });
  await writeKernelFiles(join(folder, "static", "tsnb"), options, dist);
}

export function writeEditorExtension(folder: string, dist: URL): Promise<void> {
  return cp(fileURLToPath(new URL("editor-extension", dist)), folder, { recursive: true });
}

/** Writes all that the kernel needs in a browser to one folder. */
export async function writeKernelFiles(folder: string, options: PackageOptions, dist: URL): Promise<void> {
  const filter = (path: string): boolean => basename(path) !== "types-node.json";
  await cp(fileURLToPath(new URL("web", dist)), folder, { recursive: true, filter });

  const registry =
    options.registry === "none" ? undefined : withoutCredentials(options.registry ?? (await configuredRegistry()));
  const wanted = options.package ?? [];
  const shipped =
    wanted.length > 0 ? await ship(folder, wanted, registry ?? withoutCredentials(await configuredRegistry())) : [];
  await writeFile(join(folder, "packages.json"), JSON.stringify({ registry, shipped }));
}

async function configuredRegistry(): Promise<string> {
  // `npm config get` refuses to print an address that has a password in it.
  const fromEnvironment = process.env.npm_config_registry ?? process.env.NPM_CONFIG_REGISTRY;
  const address = fromEnvironment ?? /^registry = "(.*)"/m.exec((await npm(["config", "list", "--long"])).stdout)?.[1];
  if (!address) throw new UserError("cannot learn the registry's address from npm; give --registry URL");
  return address;
}

function withoutCredentials(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UserError('the registry must be an http(s) address, or "none"');
  }
  return url.origin + url.pathname;
}

/** Puts packages, with their dependencies and types, beside the kernel. */
async function ship(folder: string, specifiers: string[], address: string): Promise<Release[]> {
  const registry = new Registry(address);
  const tarballs = new Map<string, Promise<Uint8Array>>();
  const tarballOf = (release: Release): Promise<Uint8Array> =>
    tarballs.get(idOf(release)) ??
    (tarballs.set(idOf(release), fetchTarball(release)).get(idOf(release)) as Promise<Uint8Array>);
  const find = (name: string, range: string): Promise<Release> => registry.find(name, range);

  let lock: Lock = emptyLock();
  for (const specifier of specifiers) {
    const request = requestFor(parsePackage(specifier), false);
    lock = await addRoot(lock, request, find);
    const { release } = lock.packages[lock.roots[request.alias] as string] as Lock["packages"][string];
    const files = await unpack(idOf(release), await tarballOf(release));
    if (
      hasTypes(
        JSON.parse(decodeText(files.get("package.json") ?? new Uint8Array())),
        [...files.keys()].filter((path) => !path.includes("/")),
      )
    ) {
      continue;
    }
    const name = typesPackageFor(release.name);
    lock = await addRoot(lock, { alias: name, name, range: typesRangeFor(release.version) }, find).catch(
      (error: unknown) => {
        if (codeOf(error) === "E404" || codeOf(error) === "ETARGET") return lock;
        throw error;
      },
    );
  }

  makeFolder(join(folder, "packages"));
  return Promise.all(
    Object.values(lock.packages).map(async ({ release }) => {
      // Not `.tgz`, which some hosts serve as if the compression were the transfer's, so that the hash no longer fits.
      const tarball = `packages/${idOf(release).replace(/[^\w.-]/g, "_")}.npm`;
      await writeFile(join(folder, tarball), await tarballOf(release));
      return { ...release, dist: { ...release.dist, tarball } };
    }),
  );
}
