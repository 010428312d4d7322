/** The entry point of tsnb-embed.js. It is all that a page loads until a cell comes near the viewport. */
import type { Kernel, KernelOptions } from "../../client/types.ts";
import { defineCellElement } from "./element.ts";
import { upgradeCodeBlocks } from "./upgrade.ts";

export type { Kernel, KernelOptions, Output, OutputEvent, RunResult } from "../../client/types.ts";

const base = new URL("./", import.meta.url).href;

/** Starts a kernel in this page's workers, apart from any that its cells use. */
export async function createKernel(options: KernelOptions = {}): Promise<Kernel> {
  return (await import("./backend.ts")).createPageKernel(base, options);
}

// A module has no `currentScript`.
const { dataset = {} } = [...document.scripts].find(({ src }) => src === import.meta.url) ?? {};
defineCellElement({ base, isHtmlTrusted: "unsafeHtml" in dataset, runsStale: "runStale" in dataset });
// MkDocs can give a script no attribute of ours, so its address may say so too.
if ("upgrade" in dataset || import.meta.url.endsWith("#upgrade")) upgradeCodeBlocks();
