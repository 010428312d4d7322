import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { RuntimeHost } from "../../runtime/host.ts";

const require = createRequire(import.meta.url);

export const importNative: RuntimeHost["import"] = async (id) => {
  if (id.startsWith("node:") || id.endsWith(".node")) return { exports: require(id), isCommonJs: true };
  const namespace = (await import(pathToFileURL(id).href)) as { default?: unknown };
  const module = require.cache[resolve(id)];
  const isCommonJs = module !== undefined && module.exports === namespace.default;
  return { exports: isCommonJs ? module.exports : namespace, isCommonJs };
};
