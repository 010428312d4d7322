import { build } from "esbuild";

/**
 * An esbuild plugin that makes a file of its own of each of `parts` that is imported dynamically. Code splitting would
 * do that too, but puts what they share with the entry into chunks, each one more request before the first result.
 * A part has its own copy of what it imports, so it must share no state and no class with the entry.
 * `toOutdir` leads from the file that imports it to the output folder.
 */
export function lazyParts(parts, options, inputs, toOutdir = "./") {
  return {
    name: "lazy-parts",
    setup({ onResolve, onEnd }) {
      const found = new Set();
      onResolve({ filter: /./ }, ({ path, kind }) => {
        const name = kind === "dynamic-import" && Object.keys(parts).find((each) => path.includes(each));
        if (!name) return undefined;
        found.add(name);
        return { path: `${toOutdir}parts/${name}.js`, external: true };
      });
      onEnd(async () => {
        const unused = Object.keys(parts).filter((name) => !found.has(name));
        if (unused.length > 0) throw new Error(`Nothing imports ${unused.join(", ")} dynamically`);
        const entryPoints = Object.fromEntries(Object.entries(parts).map(([name, path]) => [`parts/${name}`, path]));
        const { metafile } = await build({ ...options, entryPoints, bundle: true, format: "esm", metafile: true });
        inputs.push(...Object.keys(metafile.inputs));
      });
    },
  };
}
