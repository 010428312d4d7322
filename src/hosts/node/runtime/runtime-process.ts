/** The entry point of the process that runs user code. */
import { createRequire, syncBuiltinESMExports } from "node:module";
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { StringDecoder } from "node:string_decoder";
import { format, inspect, types } from "node:util";
import { setFlagsFromString } from "node:v8";
import { completeLibrary } from "../../../runtime/globals/complete-library.ts";
import { type Runtime, startRuntime } from "../../../runtime/start-runtime.ts";
import { sources } from "../disk/disk-files.ts";
import { cacheFolder, folderFor } from "../disk/folders.ts";
import { watchOutside } from "./watch-outside.ts";
import { ownFiles, watchReads } from "./watch-reads.ts";
import { createCellRequire } from "./cell-require.ts";
import { createImporter } from "./importer.ts";
import { redirectReadline } from "./readline-boxes.ts";
import { linkToKernel } from "./kernel-link.ts";
import { RunEnding } from "./run-ending.ts";
import { createFileStore } from "../cache/file-store.ts";

/** Sends stream writes the way of console output, so that the two keep their order. */
function redirectStreams(runtime: Runtime): void {
  for (const name of ["stdout", "stderr"] as const) {
    const decoder = new StringDecoder();
    process[name]._writev = undefined;
    process[name]._write = (chunk: string | Buffer, encoding, done) => {
      const isText = typeof chunk === "string" && /^utf-?8$/i.test(encoding);
      runtime.write(
        name,
        isText ? chunk : decoder.write(typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk),
      );
      done();
    };
    // A pipeline ends the stream that it writes to, but later cells need it.
    Object.assign(process[name], { end: (chunk?: unknown) => writeWithoutEnding(process[name], chunk) });
  }
}

function writeWithoutEnding(stream: NodeJS.WriteStream, chunk: unknown): NodeJS.WriteStream {
  if (typeof chunk === "string" || chunk instanceof Uint8Array) stream.write(chunk);
  return stream;
}

/** The working directory, or the last one known if that has been removed. */
function trackDirectory(): () => string {
  const { cwd } = process;
  let raw = "";
  let directory = "";
  return () => {
    try {
      if (cwd() !== raw) directory = (raw = cwd()).replaceAll(sep, "/");
    } catch {
      // `cwd()` throws once the folder has been removed.
    }
    return directory;
  };
}

// A cell's loop runs once, so it is best optimised the moment that it is hot. Left to a background thread, the code that
// it gets depends on that thread's timing, and can be several times slower.
setFlagsFromString("--no-concurrent-osr");

watchReads([resolve(cacheFolder()), fileURLToPath(new URL(".", import.meta.url))]);
watchOutside();

await completeLibrary();
const notebookFolder = sources.realpath(process.cwd());
const sharedPackages = folderFor("packages", notebookFolder);
let packageFolder = sharedPackages;
const link = linkToKernel();
const ending = new RunEnding();
const runtime = startRuntime({
  ...link,
  stopPollMs: 50,
  ending,
  format,
  inspect,
  createRequire: (path) => createCellRequire(path, [...new Set([packageFolder, sharedPackages])]),
  usePackageFolder: (folder) => void (packageFolder = folder),
  isProxy: types.isProxy,
  ownFiles,
  addons: () => Object.keys(createRequire(import.meta.url).cache).filter((path) => path.endsWith(".node")),
  env: process.env,
  pageAddress: { kernel: process.argv.splice(2)[0] },
  values: createFileStore(notebookFolder),
  cwd: trackDirectory(),
  chdir: (directory) => process.chdir(directory),
  import: createImporter(new URL("hooks.js", import.meta.url)),
});
redirectStreams(runtime);
redirectReadline();
process.exit = (code) => {
  throw new Error(`process.exit(${code ?? ""}) was called. The kernel goes on; restart it to start afresh`);
};
syncBuiltinESMExports();
ending.catchErrors(runtime.report);
link.listen(runtime.receive);
