import { join } from "pathe";
import type ts from "typescript";
import { readText } from "../../../common/files.ts";
import type { Platform } from "../../../common/platform.ts";
import { ancestors } from "../../../modules/resolver.ts";

export interface OwnPackage {
  name: string;
  folder: string;
}

/** The package that a page belongs to. Its examples import it by name, though it is in no `node_modules`. */
export function findOwnPackage({ sources, directory }: Platform): OwnPackage | undefined {
  for (const folder of ancestors(directory)) {
    const { name, private: isPrivate } = Object(parseJson(readText(sources, join(folder, "package.json"))));
    // A site's folder often has a private package.json of its own.
    const isLibrary = !isPrivate || sources.kind(join(folder, "src/index.ts")) === "file";
    if (typeof name === "string" && isLibrary) return { name, folder };
    if (sources.kind(join(folder, ".git"))) break;
  }
  return undefined;
}

/** Options that lead these specifiers of the package to what it has built, or else to its source. */
export function pathsTo(
  { name, folder }: OwnPackage,
  specifiers: string[],
  options: ts.CompilerOptions,
): ts.CompilerOptions {
  const added = specifiers.map((specifier) => {
    const subpath = specifier.slice(name.length);
    return [specifier, [join(folder, subpath), join(folder, "src", subpath)]];
  });
  return { paths: { ...options.paths, ...Object.fromEntries(added) }, pathsBasePath: options.pathsBasePath ?? folder };
}

function parseJson(text = "{}"): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return {};
  }
}
