import { join, normalize } from "pathe";
import { codeOf, messageOf, UserError } from "../common/errors.ts";
import { withSources } from "../common/files.ts";
import type { PackageRequest, Platform, Progress } from "../common/platform.ts";
import { versionsAmong, type Wanted } from "./recorded.ts";
import type { Installed, Manifest, Resolver } from "./resolver.ts";
import { aliasFor, isTag, typesPackageFor } from "./specifiers.ts";

/** Installs a package, and its `@types` where it has no types of its own. */
export async function installWithTypes(
  { packages, sources }: Platform,
  resolver: Resolver,
  request: PackageRequest,
  progress: Progress,
): Promise<void> {
  const install = async (wanted: PackageRequest): Promise<Installed | undefined> => {
    await packages.install(wanted, progress);
    return withSources(sources, () => resolver.findPackage({ name: wanted.alias, range: undefined }, packages.folder));
  };

  async function installTypes({ folder, manifest }: Installed): Promise<string> {
    const isFile = (path: string): boolean => sources.kind(join(folder, path)) === "file";
    if (await withSources(sources, () => hasTypes(manifest, sources.list(folder), isFile))) return "";
    try {
      await install(typesRequestFor(request, manifest.version ?? ""));
      return ` with ${typesPackageFor(request.name)}`;
    } catch (error) {
      progress.signal.throwIfAborted();
      const isAbsent = /^(E404|ETARGET)$/.test(codeOf(error) ?? "");
      return `; ${request.name} ${isAbsent ? "has no types" : `got no types (${messageOf(error)})`}, so it is \`any\``;
    }
  }

  let outcome = `Did not get ${request.name}`;
  progress.show(`Fetching ${request.name}${request.range === "*" ? "" : `@${request.range}`} …`);
  try {
    const installed = await install(request);
    outcome = `Installed ${request.name}@${installed?.manifest.version}`;
    if (installed && !request.name.startsWith("@types/")) outcome += await installTypes(installed);
  } finally {
    progress.conclude(outcome);
  }
}

/** `topNames` are the names in the package's folder, and `isFile` takes a path within that. */
export function hasTypes(manifest: Manifest, topNames: string[], isFile: (path: string) => boolean): boolean {
  const exported = JSON.stringify(manifest.exports ?? "");
  if (manifest.types || manifest.typings || exported.includes('"types"')) return true;
  const entries = [manifest.main ?? "index", ...exported.split('"').filter((part) => /\.[cm]?js$/.test(part))];
  const beside = entries.flatMap((entry) => [entry.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts"), `${entry}/index.d.ts`]);
  return topNames.some((name) => /\.d\.[cm]?ts$/.test(name)) || beside.some((path) => isFile(normalize(path)));
}

/** `@types` packages follow their package's major version, but may lag behind it. */
export function typesRequestFor({ alias, name, preferred }: PackageRequest, version: string): PackageRequest {
  const types = typesPackageFor(name);
  const range = versionsAmong(preferred, types).join(" || ") || `<${Number.parseInt(version) + 1}`;
  return { alias: typesPackageFor(alias), name: types, range, preferred };
}

/** What to install for an import. A tag's version, or one that differs from that at hand, goes beside it. */
export function requestFor({ name, range }: Wanted, isNameTaken: boolean): PackageRequest {
  return { alias: range && (isNameTaken || isTag(range)) ? aliasFor(name, range) : name, name, range: range ?? "*" };
}

export function notInstalled({ name, range }: Wanted): UserError {
  const wanted = range ? `${name}@${range}` : name;
  return new UserError(`${wanted} is not installed, and %noautoget is on. Run: %install ${wanted}`, "ImportError");
}
