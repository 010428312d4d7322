import { inScratchFolder } from "../hosts/node/disk/scratch-folder.ts";
import { checkOutputFolder, replaceEntries } from "./output-folder.ts";
import { type PackageOptions, writeKernelFiles } from "./static-files.ts";

export async function writeEmbed(folder: string, options: PackageOptions, dist: URL): Promise<void> {
  checkOutputFolder(folder, "tsnb-embed.js", "a folder that tsnb embed wrote");
  await inScratchFolder(async (built) => {
    await writeKernelFiles(built, options, dist);
    await replaceEntries(built, folder);
  });
}
