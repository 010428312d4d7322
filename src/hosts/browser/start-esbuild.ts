import type * as Esbuild from "esbuild-wasm";
import { UserError } from "../../common/errors.ts";
import { download } from "../../modules/download.ts";

const NO_WORKER = "The bundler's worker could not start. A Content-Security-Policy must allow: worker-src blob:";

/** esbuild holds its worker only once that has started, and Firefox may collect it before. The start then never ends. */
const starting = new Set<Worker>();

/** `base` is the address of the folder that holds tsnb's files. */
export async function startEsbuild(base: string): Promise<typeof Esbuild> {
  const [esbuild, { bytes }] = await Promise.all([
    import("esbuild-wasm"),
    download(new URL("esbuild.wasm", base).href, "the bundler", {}),
  ]);
  const wasmModule = await WebAssembly.compile(bytes as BufferSource);
  await watchingWorker(() => esbuild.initialize({ wasmModule })).finally(() => starting.clear());
  return esbuild;
}

/** esbuild makes its worker within `initialize`, and offers no other way to reach it. */
function watchingWorker(initialize: () => Promise<void>): Promise<void> {
  const Native = Worker;
  globalThis.Worker = class extends Native {
    constructor(script: string | URL) {
      super(script);
      starting.add(this);
      // esbuild does not listen for errors, but takes a first message other than `null` for one.
      this.onerror = () => {
        const data = new UserError(NO_WORKER, "ImportError");
        if (starting.has(this)) this.dispatchEvent(new MessageEvent("message", { data }));
      };
    }
  };
  try {
    return initialize();
  } finally {
    globalThis.Worker = Native;
  }
}
