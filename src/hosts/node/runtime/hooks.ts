/** The entry point of Node's module hooks, which see the source of each package file before it runs. */
import type { LoadFnOutput, LoadHook } from "node:module";
import { withLightDom } from "../../../modules/light-dom.ts";

export function edit(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { format, source } = loaded;
  if (format !== "module" || !source || !url.includes("/node_modules/")) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: withLightDom(text, new URL("light-dom.js", import.meta.url).href) };
}

export const load: LoadHook = async (url, context, next) => edit(url, await next(url, context));
