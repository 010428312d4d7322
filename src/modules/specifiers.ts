import validRange from "semver/ranges/valid.js";
import { UserError } from "../common/errors.ts";

export interface PackageSpecifier {
  name: string;
  /** Given only as `npm:name@range`. */
  range: string | undefined;
  /** Empty, or with its leading slash. */
  subpath: string;
}

export function isUrl(specifier: string): boolean {
  return /^(?:https?:\/\/|data:)/.test(specifier);
}

export function isOfSite(address: string, page: string | undefined): boolean {
  return page !== undefined && address.startsWith(`${new URL(page).origin}/`);
}

/** Such as `next`. Only the registry knows which version that is. */
export function isTag(range: string): boolean {
  return !validRange(range);
}

export function isPath(specifier: string): boolean {
  return /^(\.\.?(\/|$)|\/|[a-z]:[\\/])/i.test(specifier);
}

/** Parts `./kit.ts?at=1#top` into the path and its query and fragment. */
export function splitSuffix(specifier: string): [path: string, suffix: string] {
  const at = isPath(specifier) || specifier.startsWith("file:") ? specifier.search(/[?#]/) : -1;
  return at < 0 ? [specifier, ""] : [specifier.slice(0, at), specifier.slice(at)];
}

export function isInPackage(path: string): boolean {
  return path.includes("/node_modules/");
}

export function parsePackage(specifier: string): PackageSpecifier {
  const parts = /^(?:npm:)?((?:@[a-z0-9][\w.-]*\/)?[a-z0-9][\w.-]*)(?:@([\w.*^~<>=|+ -]+))?(\/.*)?$/i.exec(specifier);
  if (specifier.startsWith("jsr:")) {
    const ways = 'Import the package from npm, as "name" or "npm:name@range", or from a CDN by its https: address';
    throw new UserError(`tsnb cannot import "${specifier}" from JSR. ${ways}`, "ImportError");
  }
  if (!parts?.[1]) throw new UserError(`"${specifier}" is not a package name`, "ImportError");
  return { name: parts[1], range: parts[2], subpath: parts[3] ?? "" };
}

/** The name under which a second version of a package is installed beside the first. */
export function aliasFor(name: string, range: string): string {
  return `${name}--${range.replace(/[^a-z0-9.]/g, (character) => `_${character.charCodeAt(0)}`)}`;
}

export function typesPackageFor(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, "$1__")}`;
}
