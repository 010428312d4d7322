import type { Platform } from "../common/platform.ts";
import { engineHas, NATIVE_ONLY, SUPPLIED } from "../common/standard-library.ts";
import { BASELINE_NODE, packedVersionFor } from "./node-types.ts";

/** Where our own declaration files appear to the compiler. Nothing is there on disk. */
export const LIBRARY_ROOT = "/.tsnb";

export type Environment = Platform["target"] | "page";

/** The declarations of one environment's globals. */
export interface Library {
  files: Map<string, string>;
  roots: string[];
  lib: string[];
  /** Where the notebook's own `@types/node` may take the place of ours: the major version of ours, and the baseline. */
  node?: { major: number; loadBaseline: LoadLibrary } | undefined;
}

const ENVIRONMENTS: Record<Environment, { lib: string[]; roots: string[] }> = {
  node: { lib: [], roots: ["@types/node/index.d.ts", "webassembly.d.ts", "dialogs.d.ts"] },
  browser: {
    lib: ["webworker"],
    roots: ["worker.d.ts", "fs.d.ts", "@types/node/index.d.ts", "dialogs.d.ts"],
  },
  page: { lib: ["dom"], roots: ["page.d.ts"] },
};

/** The language's common declarations, or all of them with the host's, which take several times as long to read. */
export type Extent = "language" | "host";

export type LoadLibrary = (extent: Extent, isDocumented: boolean) => Promise<Library>;

export function libraryLoader(platform: Platform, environment: Environment): LoadLibrary {
  const loaderOf = (hostPack: string, node?: Library["node"]): LoadLibrary => {
    const choice = { environment, hostPack, node };
    const [bare, documented] = [packLoader(platform, choice, "-bare"), packLoader(platform, choice, "")];
    return (extent, isDocumented) => (isDocumented ? documented : bare)(extent);
  };
  if (environment !== "node") return loaderOf(environment);
  const major = packedVersionFor(platform.nodeMajor ?? BASELINE_NODE);
  return loaderOf(`node${major}`, { major, loadBaseline: loaderOf(`node${BASELINE_NODE}`) });
}

function packLoader(
  platform: Platform,
  { environment, hostPack, node }: { environment: Environment; hostPack: string; node: Library["node"] },
  suffix: string,
): (extent: Extent) => Promise<Library> {
  const files = new Map<string, string>();
  const packs = new Map<string, Promise<void>>();
  const readPack = async (name: string): Promise<void> => {
    try {
      const pack = JSON.parse(await platform.readAsset(`types-${name}${suffix}.json`)) as Record<string, string>;
      for (const [path, text] of Object.entries(pack)) files.set(`${LIBRARY_ROOT}/${path}`, text);
    } catch (error) {
      // Forgets the failure, so that the next cell fetches the declarations again.
      packs.delete(name);
      throw error;
    }
  };
  const native = Object.entries(NATIVE_ONLY).flatMap(([name, member]) => (engineHas(member) ? [name] : []));
  const language = ["es2023", ...Object.keys(SUPPLIED)];
  const rarelyUsed = ["esnext.temporal", "esnext.date", ...native];
  const describe = ({ lib, roots }: (typeof ENVIRONMENTS)[Environment]): Library => ({
    files,
    roots: roots.map((path) => `${LIBRARY_ROOT}/${path}`),
    lib: [...language, ...lib].map((name) => `lib.${name}.d.ts`),
  });
  const { lib, roots } = ENVIRONMENTS[environment];
  const libraries = {
    language: describe({ lib: [], roots: ["bare-console.d.ts"] }),
    host: { ...describe({ lib: [...rarelyUsed, ...lib], roots }), node },
  };

  return async (extent) => {
    const names = extent === "host" ? ["common", hostPack] : ["common"];
    await Promise.all(names.map((name) => packs.get(name) ?? packs.set(name, readPack(name)).get(name)));
    return libraries[extent];
  };
}
