import { readFileSync } from "node:fs";

const LISTS_EVERY_INDEX = "getOwnNonIndexProperties:function(t,e=2){const n=a(t)";

/**
 * An esbuild plugin for the browser's `inspect`. To find an array's named properties it goes through every index, which
 * takes many seconds for millions. A long array is shown without them.
 */
export const quickInspect = {
  name: "quick-inspect",
  setup(build) {
    build.onLoad({ filter: /node-inspect-extracted[\\/]dist[\\/]inspect\.js$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes(LISTS_EVERY_INDEX)) {
        throw new Error("node-inspect-extracted has changed; see to this plugin");
      }
      return { contents: source.replace(LISTS_EVERY_INDEX, (found) => found.replace("a(t)", "t.length>1e4?{}:a(t)")) };
    });
  },
};
