import type { Backend, StartBackend } from "../../client/connection.ts";
import type { Manifest } from "../../common/published.ts";
import { RECORD_KEY } from "../../common/version-record.ts";
import { download } from "../../modules/download.ts";
import { backendOn } from "../embed/backend.ts";
import { memoryDrive } from "../embed/memory-drive.ts";

/** Starts a kernel whose files are those that were published. Each is fetched when a cell first reads it. */
export function servedBackend({ files, directory, configFolder, versions }: Manifest, base: string): StartBackend {
  const served = Object.entries(files).map(([path, { size, copy }]) => {
    const address = new URL(`../files${copy}`, base).href;
    const load = async (): Promise<Uint8Array> => (await download(address, path.slice(1), { cache: "no-cache" })).bytes;
    return [path, { size, load }] as const;
  });
  const drive = memoryDrive(new Map(served), directory);
  const start = backendOn(drive, { base, directory, configFolder });
  return async (receive) => {
    const backend = await start(receive);
    // The folder may hold two versions of a package, where one is another package's dependency.
    const send: Backend["send"] = (message) =>
      backend.send({ ...message, metadata: { ...message.metadata, [RECORD_KEY]: versions } });
    return { ...backend, send };
  };
}
