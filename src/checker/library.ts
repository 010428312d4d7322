import type { Platform } from "../common/platform.ts";

/** Where our own declaration files appear to the compiler. Nothing is there on disk. */
export const LIBRARY_ROOT = "/.tsnb";

export type Environment = Platform["target"] | "page";

/** The declarations of one environment's globals. */
export interface Library {
  files: Map<string, string>;
  roots: string[];
  lib: string[];
}

/** Newer parts of the language, each with a member that shows whether this JavaScript engine has it. */
const OPTIONAL_LIBS: Record<string, string> = {
  "es2024.arraybuffer": "ArrayBuffer.prototype.transfer",
  "es2024.collection": "Map.groupBy",
  "es2024.object": "Object.groupBy",
  "es2024.promise": "Promise.withResolvers",
  "es2024.regexp": "RegExp.prototype.unicodeSets",
  "es2024.sharedmemory": "Atomics.waitAsync",
  "es2024.string": "String.prototype.isWellFormed",
  "es2025.collection": "Set.prototype.union",
  "es2025.float16": "Float16Array",
  "es2025.intl": "Intl.DurationFormat",
  "es2025.iterator": "Iterator.from",
  "es2025.promise": "Promise.try",
  "es2025.regexp": "RegExp.escape",
  "esnext.array": "Array.fromAsync",
  "esnext.collection": "Map.prototype.getOrInsert",
  "esnext.disposable": "Symbol.dispose",
  "esnext.error": "Error.isError",
  "esnext.temporal": "Temporal",
  "esnext.typedarrays": "Uint8Array.fromBase64",
};

const ENVIRONMENTS: Record<Environment, { lib: string[]; roots: string[] }> = {
  node: { lib: [], roots: ["@types/node/index.d.ts", "webassembly.d.ts", "dialogs.d.ts"] },
  browser: {
    lib: ["webworker"],
    roots: ["worker.d.ts", "fs.d.ts", "assert.d.ts", "assert/strict.d.ts", "path.d.ts", "dialogs.d.ts"],
  },
  page: { lib: ["dom"], roots: ["page.d.ts"] },
};

/** The language's own declarations, or those with the host's, which take several times as long to read. */
export type Extent = "language" | "host";

export function libraryLoader(platform: Platform, environment: Environment): (extent: Extent) => Promise<Library> {
  const files = new Map<string, string>();
  const packs = new Map<string, Promise<void>>();
  const readPack = async (name: string): Promise<void> => {
    try {
      const pack = JSON.parse(await platform.readAsset(`types-${name}.json`)) as Record<string, string>;
      for (const [path, text] of Object.entries(pack)) files.set(`${LIBRARY_ROOT}/${path}`, text);
    } catch (error) {
      // The network may be back next time.
      packs.delete(name);
      throw error;
    }
  };
  const language = ["es2023", ...Object.keys(OPTIONAL_LIBS).filter((name) => exists(OPTIONAL_LIBS[name] ?? ""))];
  const describe = ({ lib, roots }: (typeof ENVIRONMENTS)[Environment]): Library => ({
    files,
    roots: roots.map((path) => `${LIBRARY_ROOT}/${path}`),
    lib: [...language, ...lib].map((name) => `lib.${name}.d.ts`),
  });
  const libraries = {
    language: describe({ lib: [], roots: ["bare-console.d.ts"] }),
    host: describe(ENVIRONMENTS[environment]),
  };

  return async (extent) => {
    const names = extent === "host" ? ["common", environment] : ["common"];
    await Promise.all(names.map((name) => packs.get(name) ?? packs.set(name, readPack(name)).get(name)));
    return libraries[extent];
  };
}

function exists(member: string): boolean {
  const path = member.split(".");
  const last = path.pop() ?? "";
  const owner = path.reduce<object | undefined>((object, key) => object && Reflect.get(object, key), globalThis);
  return owner !== undefined && last in owner;
}
