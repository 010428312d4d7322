#!/usr/bin/env node
import { messageOf } from "../common/errors.ts";
import { runCli } from "./commands.ts";

try {
  await runCli(process.argv.slice(2), new URL("../", import.meta.url));
} catch (error) {
  console.error(`tsnb: ${messageOf(error).replace(/\s+/g, (gap) => (gap.includes("\n") ? " " : gap))}`);
  process.exit(1);
}
