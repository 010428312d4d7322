// Writes docs/commands.md from the table of commands.
import { writeFile } from "node:fs/promises";
import { build } from "esbuild";

const outfile = ".cache/build/commands.js";
await build({
  entryPoints: ["src/engine/commands/command-table.ts"],
  outfile,
  bundle: true,
  format: "esm",
  packages: "external",
});
const { helpPage } = await import(`../${outfile}`);
await writeFile("docs/commands.md", helpPage());
