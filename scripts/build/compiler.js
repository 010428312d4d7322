import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import ts from "typescript";
import { editCompiler, editTools, SHARED_WITH_TOOLS } from "./compiler-edits.js";

/** From here on it is the language server. */
const SERVER = "// src/server/";
const PACKAGE = /typescript[\\/]lib[\\/]typescript\.js$/;

function readBody(path) {
  const whole = readFileSync(path, "utf8");
  return whole.slice(whole.indexOf('"use strict";'), whole.indexOf(SERVER));
}

function readUsers() {
  const paths = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const users = [...paths.map((path) => `src/${path}`), "node_modules/ts-blank-space/out/index.js"];
  return users.map((path) => readFileSync(path, "utf8")).join("\n");
}

/** The compiler's members that src/ and ts-blank-space name. The internal ones are taken out by destructuring. */
function usedMembers(users) {
  const names = [...users.matchAll(/\bts(?:lib)?\s*\.(\w+)|\{ (\w+) \} = ts\b/g)].map((match) => match[1] ?? match[2]);
  return [...new Set([...names, ...SHARED_WITH_TOOLS])].filter((name) => name in ts);
}

/**
 * An esbuild plugin that turns the `typescript` package, one huge function, into a module that exports only what we
 * use. That starts in about half the time, and takes less memory.
 */
export const slimCompiler = {
  name: "slim-compiler",
  setup(build) {
    build.onLoad({ filter: PACKAGE }, ({ path }) => {
      const body = readBody(path);
      const users = readUsers();
      const members = usedMembers(users).map((name) =>
        new RegExp(`^  ${name}: \\(\\) => (\\w+)`, "m").exec(body)[0].replace("() => ", ""),
      );
      return {
        contents: `${editCompiler(body, users)}\nexport default globalThis.tsnbCompiler = {\n${members.join(",\n")}\n};`,
      };
    });
  },
};

/** Gives compiler-tools.ts a `typescript` of its own, with the formatter and the fixes, which load only with that file. */
export const compilerTools = {
  name: "compiler-tools",
  setup(build) {
    build.onResolve({ filter: /^typescript$/ }, ({ importer }) =>
      importer.endsWith("compiler-tools.ts") ? { path: "typescript", namespace: "tools" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "tools" }, () => ({
      contents: editTools(readBody(createRequire(import.meta.url).resolve("typescript"))),
    }));
  },
};

/** For a part of the kernel's worker that is loaded later. It takes the compiler that the worker has. */
export const sharedCompiler = {
  name: "shared-compiler",
  setup(build) {
    build.onLoad({ filter: PACKAGE }, () => ({ contents: "export default globalThis.tsnbCompiler;" }));
  },
};
