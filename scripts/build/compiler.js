import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";

const PACKAGE = /typescript[\\/]lib[\\/]typescript\.js$/;

/** What keeps code alive that we never call: the tables of all exports, and the editor's fixes and refactorings. */
const ROOTS =
  /^(__export\((typescript_exports|ts_exports2),|registerCodeFix\(|registerRefactor\(|0 &&|module\.exports =|if \(typeof console)/;

/** The compiler's members that src/ and ts-blank-space name. The internal ones are taken out by destructuring. */
function usedMembers() {
  const paths = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const users = [...paths.map((path) => `src/${path}`), "node_modules/ts-blank-space/out/index.js"];
  const text = users.map((path) => readFileSync(path, "utf8")).join("\n");
  const names = [...text.matchAll(/\bts(?:lib)?\s*\.(\w+)|\{ (\w+) \} = ts\b/g)].map((match) => match[1] ?? match[2]);
  return [...new Set(names)].filter((name) => name in ts);
}

/**
 * An esbuild plugin that turns the `typescript` package, one huge function, into a module that exports only what we
 * use. That starts in about half the time, and takes less memory.
 */
export const slimCompiler = {
  name: "slim-compiler",
  setup(build) {
    build.onLoad({ filter: PACKAGE }, ({ path }) => {
      const whole = readFileSync(path, "utf8");
      const body = whole.slice(whole.indexOf('"use strict";'), whole.lastIndexOf("})({ get exports()"));
      // Only a top-level statement starts a line with a letter or digit.
      const kept = body.split(/^(?=\w)/m).filter((statement) => !ROOTS.test(statement));
      const members = usedMembers().map((name) =>
        new RegExp(`^  ${name}: \\(\\) => (\\w+)`, "m").exec(body)[0].replace("() => ", ""),
      );
      return { contents: `${kept.join("")}\nexport default globalThis.tsnbCompiler = {\n${members.join(",\n")}\n};` };
    });
  },
};

/** For a part of the kernel's worker that is loaded later. It takes the compiler that the worker has. */
export const sharedCompiler = {
  name: "shared-compiler",
  setup(build) {
    build.onLoad({ filter: PACKAGE }, () => ({ contents: "export default globalThis.tsnbCompiler;" }));
  },
};
