import type { Plugin } from "esbuild-wasm";
import type ts from "typescript";
import { withEnumsMended } from "../../emit/enums.ts";
import { sourcesPlugin } from "../../modules/sources-plugin.ts";
import { bundle, tsconfigFor } from "../../modules/transform.ts";
import type { Parts } from "../notebook.ts";

/** CommonJS packages ask for Node's own modules through `require`, which a module lacks. */
const REQUIRE = `import { createRequire as tsnb$createRequire } from "node:module";
const require = tsnb$createRequire(import.meta.url);`;

/** One JavaScript module for Node, with all that the program imports inside it. */
export async function bundleProgram(
  { platform, compiler: { modules } }: Parts<"platform" | "compiler">,
  program: string,
  path: string,
  options: ts.CompilerOptions,
): Promise<string> {
  const plugin = sourcesPlugin(platform, modules.resolver, {
    entry: path,
    data: modules.data.files,
    replace: ({ id }) => (id === "tsnb" ? platform.readAsset("standalone.js") : undefined),
  });
  // The API imports these for `readRows` alone, so other programs leave them out.
  const readers: Plugin = {
    name: "readers",
    setup(build) {
      build.onResolve({ filter: /^tsnb:read-data$/ }, () => ({ path: "read-data", namespace: "tsnb" }));
      build.onLoad({ filter: /^read-data$/, namespace: "tsnb" }, async () => ({
        contents: await platform.readAsset("standalone-data.js"),
      }));
    },
  };
  const { code } = await bundle(platform, {
    stdin: { contents: program, loader: options.jsx ? "tsx" : "ts", sourcefile: "notebook" },
    tsconfigRaw: tsconfigFor(options),
    target: "node20",
    // Else a class is renamed where two modules have one of the same name.
    keepNames: true,
    plugins: [readers, plugin],
  });
  return withEnumsMended(/\b_*require\(/.test(code) ? `${REQUIRE}\n${code}` : code);
}
