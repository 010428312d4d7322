import { dirname } from "pathe";
import ts from "typescript";
import { parse, walk } from "../cell/syntax.ts";
import type { Script } from "../common/contract.ts";
import { withSources } from "../common/files.ts";
import type { Platform } from "../common/platform.ts";
import type { Resolver } from "./resolver.ts";
import { parsePackage } from "./specifiers.ts";

/** Finds the installed packages that a script's strings name, if it asks for addresses at all. */
export async function findPackagePaths(
  { sources, packages }: Platform,
  resolver: Resolver,
  { code, location }: Script,
): Promise<Script["packagePaths"]> {
  if (!code.includes(".meta") || !code.includes("resolve")) return undefined;
  const texts = new Set<string>();
  walk(parse(code, ts.ScriptKind.JS), (node) => {
    if ((ts.isStringLiteralLike(node) || ts.isTemplateHead(node)) && /^[@\w]\S{0,200}$/.test(node.text)) {
      texts.add(node.text);
    }
  });
  await packages.settled();
  return withSources(sources, () => {
    const paths = new Map<string, string>();
    for (const text of texts) {
      try {
        const wanted = parsePackage(text);
        const folder = resolver.findPackage(wanted, dirname(location))?.folder;
        if (folder) paths.set(`${text.slice(0, text.length - wanted.subpath.length)}/`, `${folder}/`);
        const found = folder ? resolver.resolve(text, location) : undefined;
        if (found?.kind === "file" && !text.endsWith("/")) paths.set(text, found.id);
      } catch {
        // Most strings name no package, and a folder serves for the files that one does not export.
      }
    }
    return Object.fromEntries(paths);
  });
}
