/** The entry point of the npm package. */
import type { Kernel, KernelOptions } from "../../client/types.ts";

export type { Kernel, KernelOptions, Output, OutputEvent, RunResult } from "../../client/types.ts";
export * from "./standalone.ts";

/** Starts a kernel. Its cells run in a child process, which keeps this one alive until `dispose`. */
export async function createKernel(options: KernelOptions = {}): Promise<Kernel> {
  // A program that only wants the rest of the API does not pay for the compiler.
  const { startNodeKernel } = await import("./create-kernel.ts");
  return startNodeKernel(options, new URL("../", import.meta.url));
}
