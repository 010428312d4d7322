import { mkdtemp, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { filesOf } from "../../client/given-files.ts";
import type { StartBackend } from "../../client/connection.ts";
import { openKernel } from "../../client/open-kernel.ts";
import type { Kernel, KernelOptions } from "../../client/types.ts";
import { servicesOf } from "../../protocol/services.ts";
import { Session } from "../../protocol/session.ts";
import { sources } from "./disk/disk-files.ts";
import { folderFor } from "./disk/folders.ts";
import { makeFolder } from "./disk/make-folder.ts";
import { createNodePlatform } from "./node-platform.ts";

export async function startNodeKernel(options: KernelOptions, dist: URL): Promise<Kernel> {
  if (options.files && options.directory) throw new TypeError("Give files or directory, not both");
  const files = filesOf(options);
  const directory = sources.realpath(
    options.files ? await mkdtemp(join(tmpdir(), "tsnb-")) : (options.directory ?? "."),
  );
  if (!(await stat(directory)).isDirectory()) throw new Error(`${directory} is not a folder`);
  for (const [path, bytes] of files) {
    makeFolder(dirname(join(directory, path)));
    await writeFile(join(directory, path), bytes);
  }

  const start: StartBackend = async (receive) => {
    const session = new Session(createNodePlatform(dist, directory), { publish: receive, close() {} });
    return {
      services: servicesOf(session),
      send: (message) => session.receive(message, receive),
      dispose: () => session.engine.dispose(),
    };
  };
  // Nothing can use the cache or the packages of a temporary folder again.
  const temporary = options.files ? [directory, folderFor("values", directory), folderFor("packages", directory)] : [];
  return openKernel(start, options, async () => {
    for (const path of temporary) await rm(path, { recursive: true, force: true, maxRetries: 3 });
  });
}
