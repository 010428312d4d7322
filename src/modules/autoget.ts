import { codeOf, messageOf, UserError } from "../common/errors.ts";
import { withSources } from "../common/files.ts";
import type { PackageRequest, Platform, Progress } from "../common/platform.ts";
import type { Installed, Resolver } from "./resolver.ts";
import { aliasFor, type PackageSpecifier, typesPackageFor } from "./specifiers.ts";

/** Installs a package, and its `@types` where it has no types of its own. */
export async function installWithTypes(
  { packages, sources }: Platform,
  resolver: Resolver,
  request: PackageRequest,
  progress: Progress,
): Promise<void> {
  const find = (name: string): Promise<Installed | undefined> =>
    withSources(sources, () => resolver.findPackage({ name, range: undefined }, packages.folder));
  const install = async (wanted: PackageRequest): Promise<Installed | undefined> => {
    await packages.install(wanted, progress);
    const installed = await find(wanted.alias);
    progress.report(`Installed ${wanted.name}@${installed?.manifest.version}`);
    return installed;
  };

  progress.report(`Fetching ${request.name}${request.range === "*" ? "" : `@${request.range}`} …`);
  const installed = await install(request);
  if (!installed || request.name.startsWith("@types/")) return;
  const names = await withSources(sources, () => sources.list(installed.folder));
  if (hasTypes(installed.manifest, names)) return;

  const types = { alias: typesPackageFor(request.alias), name: typesPackageFor(request.name) };
  try {
    await install({ ...types, range: typesRangeFor(installed.manifest.version ?? "") });
  } catch (error) {
    progress.signal.throwIfAborted();
    const reason = /^(E404|ETARGET)$/.test(codeOf(error) ?? "") ? "has no types" : `got no types (${messageOf(error)})`;
    progress.report(`${request.name} ${reason}, so its exports are \`any\``);
  }
}

export function hasTypes(manifest: Installed["manifest"], fileNames: string[]): boolean {
  const isDeclared =
    Boolean(manifest.types ?? manifest.typings) || JSON.stringify(manifest.exports ?? "").includes('"types"');
  return isDeclared || fileNames.some((name) => /\.d\.[cm]?ts$/.test(name));
}

/** `@types` packages follow their package's major version, but may lag behind it. */
export function typesRangeFor(version: string): string {
  return `<${Number.parseInt(version) + 1}`;
}

/** What to install for an import. A version that differs from the one at hand goes beside it. */
export function requestFor({ name, range }: PackageSpecifier, isNameTaken: boolean): PackageRequest {
  return { alias: range && isNameTaken ? aliasFor(name, range) : name, name, range: range ?? "*" };
}

export function notInstalled({ name, range }: PackageSpecifier): UserError {
  const wanted = range ? `${name}@${range}` : name;
  return new UserError(`${wanted} is not installed, and %noautoget is on. Run: %install ${wanted}`, "ImportError");
}
