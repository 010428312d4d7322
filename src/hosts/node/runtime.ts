/** The entry point of the process that runs user code. */
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { Socket } from "node:net";
import { sep } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { format, inspect } from "node:util";
import { type Runtime, startRuntime } from "../../runtime/runtime.ts";
import { sources } from "./files.ts";
import { frameReader, FROM_RUNTIME, TO_RUNTIME, toFrame } from "./frames.ts";
import { importNative } from "./import.ts";
import { createValueStore } from "./value-store.ts";

/** The kernel is gone. */
function leave(): void {
  process.kill(process.pid, "SIGKILL");
}

function send(value: unknown): void {
  const frame = toFrame(value);
  try {
    for (let written = 0; written < frame.length;) written += writeSync(FROM_RUNTIME, frame, written);
  } catch {
    leave();
  }
}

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
  }
}

const runtime = startRuntime({
  send,
  format,
  inspect,
  createRequire,
  env: process.env,
  values: createValueStore(sources.realpath(process.cwd())),
  cwd: () => process.cwd().replaceAll(sep, "/"),
  chdir: (directory) => process.chdir(directory),
  import: importNative,
});
redirectStreams(runtime);
process.on("uncaughtException", runtime.report);
process.on("unhandledRejection", runtime.report);
new Socket({ fd: TO_RUNTIME, writable: false })
  .on("data", frameReader(runtime.receive))
  .on("error", leave)
  .on("close", leave);
