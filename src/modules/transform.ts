import type { BuildOptions, Loader, Message, TransformResult } from "esbuild-wasm";
import { extname } from "pathe";
import ts from "typescript";
import { emitOptions } from "../emit/transpile.ts";
import { UserError } from "../common/errors.ts";
import type { Platform } from "../common/platform.ts";

const LOADERS: Record<string, Loader> = {
  ".ts": "ts",
  ".mts": "ts",
  ".cts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
  ".json": "json",
};

export function loaderFor(path: string): Loader | undefined {
  return LOADERS[extname(path)];
}

/** The text of a tsconfig.json with what esbuild must know of these options. */
export function tsconfigFor(options: ts.CompilerOptions): string {
  const jsx = options.jsx === ts.JsxEmit.React ? "react" : "react-jsx";
  return JSON.stringify({ compilerOptions: { ...emitOptions(options), jsx } });
}

/** Bundles an ES module in memory. The map is empty unless `sourcemap` asks for an external one. */
export async function bundle(platform: Platform, options: BuildOptions): Promise<{ code: string; map: string }> {
  const esbuild = await platform.loadEsbuild();
  const always = { bundle: true, write: false, format: "esm", charset: "utf8", logLevel: "silent" } as const;
  const { outputFiles } = await esbuild.build({ ...options, ...always, outfile: "bundle.js" }).catch(rethrow);
  const textOf = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
  return { code: textOf(".js"), map: textOf(".map") };
}

/** Compiles one module to JavaScript whose exports are gathered in one list. */
export async function transformModule(
  platform: Platform,
  { label, text, loader }: { label: string; text: string; loader: Loader },
  options: ts.CompilerOptions,
): Promise<TransformResult> {
  const esbuild = await platform.loadEsbuild();
  const settings = { loader, sourcefile: label, format: "esm", target: "es2022", sourcemap: true } as const;
  const supported = { "import-attributes": true };
  return esbuild
    .transform(text, { ...settings, tsconfigRaw: tsconfigFor(options), charset: "utf8", supported })
    .catch(rethrow);
}

/** Throws esbuild's failure as one that names the place and shows the line. */
function rethrow(failure: Error & { errors?: Message[] }): never {
  const described = failure.errors?.slice(0, 5).map(({ text, location }) => {
    if (!location) return text;
    const file = location.file.replace(/^\w{2,}:(?!\/\/)/, "").replace(/^.*\/node_modules\//, "");
    return `${file}:${location.line}:${location.column + 1}: ${text}\n    ${location.lineText.trim().slice(0, 160)}`;
  });
  throw described?.length ? new UserError(described.join("\n"), "ImportError") : failure;
}
