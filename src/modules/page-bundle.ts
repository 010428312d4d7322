import type ts from "typescript";
import { abortable } from "../common/deferred.ts";
import type { Platform, Progress } from "../common/platform.ts";
import { decodeText } from "../common/text.ts";
import { withEnumsMended } from "../emit/enums.ts";
import { downloadModule } from "./download.ts";
import { sourcesPlugin } from "./sources-plugin.ts";
import { Resolver } from "./resolver.ts";
import { bundle, tsconfigFor } from "./transform.ts";

/** What messages and the source map call the program. */
export const PROGRAM_NAME = "page-cell";

export interface PageProgram {
  program: string;
  /** The path that its imports are relative to. */
  entry: string;
  options: ts.CompilerOptions;
}

/** The body of an async function that holds a program and all that it imports, as a browser would resolve that. */
export async function bundleForPage(
  host: Platform,
  { program, entry, options }: PageProgram,
  progress: Progress,
): Promise<{ code: string; map: string }> {
  const platform: Platform = {
    ...host,
    target: "browser",
    description: "the page",
    builtins: [],
    conditions: ["module"],
  };
  const resolver = Object.assign(new Resolver(platform), { aliases: options });
  const plugin = sourcesPlugin(platform, resolver, {
    entry,
    replace({ kind, id }) {
      if (kind === "builtin") throw new Error(`${id} is not available in the page`);
      return kind === "url"
        ? downloadModule(id, host.packages.bundles, progress).then(({ bytes }) => decodeText(bytes))
        : undefined;
    },
  });
  const building = bundle(platform, {
    stdin: { contents: program, loader: options.jsx ? "tsx" : "ts", sourcefile: PROGRAM_NAME },
    tsconfigRaw: tsconfigFor(options),
    target: "es2022",
    // The bundle is saved in the notebook, as the cell's output.
    minifyWhitespace: true,
    define: { "process.env.NODE_ENV": '"production"', global: "globalThis", "import.meta.url": "location.href" },
    sourcemap: "external",
    sourcesContent: false,
    plugins: [plugin],
  });
  const { code, map } = await abortable(building, progress.signal);
  return { code: withEnumsMended(code), map };
}
