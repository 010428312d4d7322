import { parse } from "es-module-lexer/minimal/js";
import type { Script } from "../common/contract.ts";
import { toFileUrl, withSources } from "../common/files.ts";
import { withLightDom } from "./light-dom.ts";
import { LIGHT_DOM, SCRIPT } from "../common/compiled-code.ts";
import type { Platform } from "../common/platform.ts";
import { VERSION } from "../common/version.ts";
import { type Found, sourcesPlugin } from "./sources-plugin.ts";
import type { Resolver } from "./resolver.ts";
import { isPath } from "./specifiers.ts";
import { bundle } from "./transform.ts";

/** Raise it when bundles come to be made otherwise, so that stored ones are made again. */
const BUNDLING = 2;

export interface Bundle {
  code: string;
  /** The files in it, and those that it expects to find evaluated. */
  included: string[];
  expected: string[];
  /** How its bare specifiers resolved, which depends on what else is installed. */
  edges: { specifier: string; importer: string; isRequire: boolean; id: string | undefined }[];
}

/**
 * Bundles a package's file with what it needs. Each file registers itself with the runtime as it is evaluated, and
 * later bundles refer to it there. So a file has one instance, by whichever entry point or package it is reached.
 */
export async function bundlePackage(
  platform: Platform,
  resolver: Resolver,
  id: string,
  evaluated: Set<string>,
): Promise<Script> {
  const store = platform.packages.bundles;
  const key = `bundle/${VERSION}/${BUNDLING}${id}`;
  const isUsable = ({ included, expected, edges }: Bundle): boolean =>
    expected.every((file) => evaluated.has(file)) &&
    !included.some((file) => evaluated.has(file)) &&
    edges.every((edge) => targetOf(edge) === edge.id);
  const targetOf = ({ specifier, importer, isRequire }: Bundle["edges"][number]): string | undefined => {
    try {
      return (resolver.resolve(specifier, importer, isRequire) as Partial<Found>).id;
    } catch {
      return undefined;
    }
  };

  // Bundles are made again at will, so any trouble with a stored one just means that.
  const stored = (await store?.get(key).catch(() => {})) as Bundle | undefined;
  const isCurrent = stored && (await withSources(platform.sources, () => isUsable(stored)).catch(() => false));
  const made = isCurrent ? stored : await build(platform, resolver, id, evaluated);
  if (!isCurrent) await store?.setMany([[key, made]]).catch(() => {});
  return { code: made.code, name: `bundle:${/(?<![^/])[^/]+(?=\/node_modules\/)/.exec(id)?.[0]}`, location: id };
}

async function build(platform: Platform, resolver: Resolver, entry: string, evaluated: Set<string>): Promise<Bundle> {
  const [included, expected, builtins] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const edges = new Map<string, Bundle["edges"][number]>();
  const plugin = sourcesPlugin(platform, resolver, {
    entry,
    resolved(edge, found) {
      const key = `${edge.importer.split("/node_modules/")[0]} ${found?.id ?? edge.specifier}`;
      if (!isPath(edge.specifier)) edges.set(key, { ...edge, id: found?.id });
    },
    replace({ kind, id }) {
      if (kind !== "builtin" && !evaluated.has(id)) return undefined;
      (kind === "builtin" ? builtins : expected).add(id);
      return `module.exports = ${SCRIPT}.packages.exportsOf(${JSON.stringify(id)})`;
    },
    edit(text, path) {
      included.add(path);
      return selfRegistering(text + keepingClassNames(text), path);
    },
  });

  const { code: body } = await bundle(platform, {
    stdin: { contents: `import ${JSON.stringify(entry)}` },
    // Development, as on Node where nothing sets it.
    define: { "process.env.NODE_ENV": '"development"', global: "globalThis" },
    plugins: [plugin],
  });
  const preload = [...builtins].map((id) => `await ${SCRIPT}.packages.preload(${JSON.stringify(id)});`).join("");
  const code = `(async function (${SCRIPT}) { ${preload}\n${body}\n})`;
  return { code, included: [...included], expected: [...expected], edges: [...edges.values()] };
}

/**
 * The bundler renames a class that names itself, or whose name another file has. Its own `keepNames` would put calls of
 * a helper into functions, which breaks those that packages send to workers as text.
 */
function keepingClassNames(text: string): string {
  const declarations = text.matchAll(/(?:^|[;}])(?:export (?:default )?)?class (?!extends\b)([A-Z][\w$]*)/gm);
  const names = new Set(Array.from(declarations, ([, name]) => name));
  return [...names]
    .map((name) => `\n;typeof ${name} === "function" && ${SCRIPT}.packages.nameClass(${name}, "${name}")`)
    .join("");
}

function selfRegistering(text: string, path: string): string {
  const id = JSON.stringify(path);
  const [imports, exports] = parse(text, path);
  const metas = imports.filter(({ d: dynamic }) => dynamic === IMPORT_META);
  const isModule =
    exports.length > 0 ||
    metas.length > 0 ||
    imports.some(({ d }) => d === STATIC_IMPORT) ||
    /^export\s*\{\s*\}/m.test(text);
  if (!isModule) return `${text}\n;${SCRIPT}.packages.register(${id}, module)`;

  // Packages find their `.wasm` files by this address, which the runtime's `fetch` serves.
  const meta = `({ url: ${JSON.stringify(toFileUrl(path))} })`;
  const located = metas.reduceRight(
    (code, { s: start, e: end }) => code.slice(0, start) + meta + code.slice(end),
    text,
  );
  return `${withLightDom(located, LIGHT_DOM)}\n;import * as tsnb$self from ${id}; ${SCRIPT}.packages.registerModule(${id}, tsnb$self)`;
}

const STATIC_IMPORT = -1;
const IMPORT_META = -2;
