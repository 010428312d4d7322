import { formatDuration, formatSize } from "../../common/text.ts";
import { runCached } from "../cache/cached-cell.ts";
import type { Command } from "./command.ts";

export const cacheCommands: Command[] = [
  {
    names: ["%%cache"],
    help: "Stores the cell's variables. While its code, and the values and files that it reads, stay the same, they are restored and it does not run.",
    run: ({ rest }) => rest({ runSection: runCached }),
  },
  {
    names: ["%cache"],
    usage: "[--clear]",
    help: "Lists the cache's keys with size and age. `--clear` removes them all, from every store of this folder.",
    flags: ["--clear"],
    async run({ notebook: { runtime }, flags, print }) {
      if (flags.has("--clear")) await runtime.call("clearCache", undefined);
      const entries = (await runtime.call("listCache", undefined)).sort((a, b) => b.created - a.created);
      const lines = entries.map(({ store, key, size, created }) => {
        const age = formatDuration(Math.max(1, Math.round((Date.now() - created) / 1000)) * 1000);
        return `${formatSize(size).padStart(8)}  ${`${age} old`.padStart(12)}  ${JSON.stringify(key)}${store && `  (${store.replace(/^\//, "")})`}`;
      });
      print(lines.join("\n") || "The cache is empty.");
    },
  },
];
