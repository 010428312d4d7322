import { readFileSync } from "node:fs";
import { resolve } from "node:path";

const STACK_FORM = JSON.stringify(resolve("src/runtime/execution/stack-form.ts"));
const PATCHES = [
  // To find an array's named properties it goes through every index, which takes many seconds for millions.
  ["getOwnNonIndexProperties:function(t,e=2){const n=a(t)", (code) => code.replace("a(t)", "t.length>1e4?{}:a(t)")],
  // It only knows V8's stacks.
  ["let n;try{n=e.stack}", (code) => code.replace("e.stack", () => `require(${STACK_FORM}).stackOf(e)`)],
];

/** An esbuild plugin that mends the browser's `inspect`. */
export const mendInspect = {
  name: "mend-inspect",
  setup(build) {
    build.onLoad({ filter: /node-inspect-extracted[\\/]dist[\\/]inspect\.js$/ }, ({ path }) => {
      let contents = readFileSync(path, "utf8");
      for (const [code, patch] of PATCHES) {
        if (!contents.includes(code)) throw new Error("node-inspect-extracted has changed; see to this plugin");
        contents = contents.replace(code, patch);
      }
      return { contents };
    });
  },
};
