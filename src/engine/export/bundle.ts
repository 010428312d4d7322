import { sourcesPlugin } from "../../modules/plugin.ts";
import { esbuildOptions, rethrow } from "../../modules/transform.ts";
import type { Notebook } from "../notebook.ts";

/** CommonJS packages ask for Node's own modules through `require`, which a module lacks. */
const REQUIRE = `import { createRequire as tsnb$createRequire } from "node:module";
const require = tsnb$createRequire(import.meta.url);`;

/** One JavaScript module for Node, with all that the program imports inside it. */
export async function bundleProgram(
  { platform, modules, settings }: Notebook,
  program: string,
  path: string,
): Promise<string> {
  const esbuild = await platform.loadEsbuild();
  const plugin = sourcesPlugin(platform, modules.resolver, {
    entry: path,
    replace: ({ id }) => (id === "tsnb" ? platform.readAsset("standalone.js") : undefined),
  });
  const { outputFiles } = await esbuild
    .build({
      stdin: { contents: program, loader: settings.options.jsx ? "tsx" : "ts", sourcefile: "notebook" },
      ...esbuildOptions(settings.options),
      bundle: true,
      write: false,
      format: "esm",
      target: "node20",
      charset: "utf8",
      logLevel: "silent",
      plugins: [plugin],
    })
    .catch(rethrow);
  const code = outputFiles[0]?.text ?? "";
  return /\b_*require\(/.test(code) ? `${REQUIRE}\n${code}` : code;
}
