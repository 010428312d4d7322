#!/usr/bin/env node
import { messageOf } from "../common/errors.ts";
import { runCli } from "./commands.ts";

try {
  await runCli(process.argv.slice(2), new URL("../", import.meta.url));
} catch (error) {
  console.error(`tsnb: ${messageOf(error).replace(/\s+/g, (gap) => (gap.includes("\n") ? " " : gap))}`);
  // What has been printed to a pipe must have left first.
  process.stdout.write("", () => process.stderr.write("", () => process.exit(1)));
}
