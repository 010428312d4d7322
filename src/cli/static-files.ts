import { cp, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../common/errors.ts";
import type { Supply } from "../hosts/browser/package-store.ts";
import { npm } from "../hosts/node/packages/npm.ts";
import { parsePackage } from "../modules/specifiers.ts";
import { ship, type Shipment } from "./ship-packages.ts";

export interface PackageOptions {
  package?: string[];
  /** What notebooks import, to be shipped as well. */
  imported?: Shipment[];
  registry?: string;
}

export async function writeExtension(folder: string, options: PackageOptions, dist: URL): Promise<void> {
  await cp(fileURLToPath(new URL("extension", dist)), folder, { recursive: true });
  await writeKernelFiles(join(folder, "static", "tsnb"), options, dist);
  await (await import("./manual.ts")).writeManual(join(folder, "static", "manual"), dist);
}

export function writeEditorExtension(folder: string, dist: URL): Promise<void> {
  return cp(fileURLToPath(new URL("editor-extension", dist)), folder, { recursive: true });
}

/** Writes all that the kernel needs in a browser to one folder. */
export async function writeKernelFiles(folder: string, options: PackageOptions, dist: URL): Promise<void> {
  await copyKernel(folder, dist);
  const registry = await registryFor(options);
  const named = (options.package ?? [])
    .map(parsePackage)
    .map(({ name, range = "*" }) => ({ alias: name, name, range }));
  // A notebook that would take any version gets the one that was named.
  const isNamed = ({ name, range }: Shipment): boolean => range === "*" && named.some((each) => each.name === name);
  const wanted = [...named, ...(options.imported ?? []).filter((each) => !isNamed(each))];
  const shipped = await ship(folder, wanted, registry && options.registry);
  const bundles =
    wanted.length > 0 ? await (await import("./ship-bundles.ts")).shipBundles(folder, wanted, shipped, dist) : {};
  await writeSupply(folder, { registry, shipped, bundles });
}

export function copyKernel(folder: string, dist: URL): Promise<void> {
  const filter = (path: string): boolean => !basename(path).startsWith("types-node");
  return cp(fileURLToPath(new URL("web", dist)), folder, { recursive: true, filter });
}

export function writeSupply(folder: string, supply: Supply): Promise<void> {
  return writeFile(join(folder, "packages.json"), JSON.stringify(supply));
}

/** The one that visitors' browsers are to ask, if any. */
export async function registryFor({ registry }: PackageOptions): Promise<string | undefined> {
  return registry === "none" ? undefined : withoutCredentials(registry ?? (await configuredRegistry()));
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
