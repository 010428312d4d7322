import Module, { createRequire, type LoadFnOutput } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { RuntimeHost } from "../../../runtime/host.ts";

const require = createRequire(import.meta.url);

/** `hooks` is the address of the built `hooks.ts`. */
export function createImporter(hooks: URL): RuntimeHost["import"] {
  let hooked: Promise<void> | undefined;
  return async (id) => {
    if (id.startsWith("node:") || id.endsWith(".node")) return { exports: require(id), isCommonJs: true };
    await (hooked ??= installHooks(hooks));
    const namespace = (await import(pathToFileURL(id).href)) as { default?: unknown };
    const module = require.cache[resolve(id)];
    const isCommonJs = module !== undefined && module.exports === namespace.default;
    return { exports: isCommonJs ? module.exports : namespace, isCommonJs };
  };
}

type SyncLoadHook = (
  url: string,
  context: object,
  next: (url: string, context: object) => LoadFnOutput,
) => LoadFnOutput;

/** Newer versions of Node run hooks in this thread. Older ones start another for them. */
async function installHooks(url: URL): Promise<void> {
  const { registerHooks } = Module as { registerHooks?(hooks: { load: SyncLoadHook }): void };
  if (!registerHooks) return Module.register(url);
  const { edit } = (await import(url.href)) as typeof import("./hooks.ts");
  registerHooks({ load: (url, context, next) => edit(url, next(url, context)) });
}
