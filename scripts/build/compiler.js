import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";

/** From here on it is the language server. */
const SERVER = "// src/server/";
const PACKAGE = /typescript[\\/]lib[\\/]typescript\.js$/;

/** What keeps code alive that we never call: the tables of all exports, and the editor's fixes and refactorings. */
const ROOTS =
  /^(__export\((typescript_exports|ts_exports2),|registerCodeFix\(|registerRefactor\(|var errorCodes|0 &&|module\.exports =|if \(typeof console)/;

function readUsers() {
  const paths = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const users = [...paths.map((path) => `src/${path}`), "node_modules/ts-blank-space/out/index.js"];
  return users.map((path) => readFileSync(path, "utf8")).join("\n");
}

/** The compiler's members that src/ and ts-blank-space name. The internal ones are taken out by destructuring. */
function usedMembers(users) {
  const names = [...users.matchAll(/\bts(?:lib)?\s*\.(\w+)|\{ (\w+) \} = ts\b/g)].map((match) => match[1] ?? match[2]);
  return [...new Set(names)].filter((name) => name in ts);
}

/** Leaves the language service the methods that we call. The others keep renaming, formatting and much else alive. */
function trimService(source, users) {
  const parts = source.split(/^(?= {2}(?:function|const ls) )/m);
  const table = parts.pop();
  const entries = /\{\n([^]*?)\n {2}\};/.exec(table)[1].split(",\n");
  const called = entries.filter((entry) => users.includes(`.${/\w+/.exec(entry)[0]}(`));
  const kept = new Set([parts[0], `const ls = {${called.join(",")}};\nreturn ls;\n}\n`]);
  const end = [...kept][1];
  const nameOf = (part) => /^ {2}function (\w+)/.exec(part)?.[1];
  for (const user of kept) for (const part of parts) if (new RegExp(`\\b${nameOf(part)}\\b`).test(user)) kept.add(part);
  return parts.filter((part) => kept.has(part)).join("") + end;
}

/** Has completion pass over the names that `isWanted` refuses. Working out each entry's kind is most of its time. */
function withNameFilter(statement) {
  if (!statement.startsWith("function getCompletionEntriesFromSymbols(")) return statement;
  if (!statement.includes("if (!info || ")) throw new Error("The compiler has changed; see to this function");
  return statement.replace("if (!info || ", "$&preferences.isWanted?.(info.name) === false || ");
}

/** Turns `ts_codefix_exports.createImportAdder` into the function's own name, so that the rest of that table can go. */
function withoutNamespaces(statements) {
  const tables = new Map();
  const rest = statements.filter((statement) => {
    const namespace = /^__export\((ts_\w+_exports\d?),/.exec(statement)?.[1];
    const members = [...statement.matchAll(/^ {2}(\w+): \(\) => (\w+)/gm)].map(([, name, local]) => [name, local]);
    return !namespace || !tables.set(namespace, new Map(members));
  });
  // Through `$`, which the compiler has in no name, since an inner function may hide the plain one.
  const aliases = new Map();
  const localOf = (namespace, [name, ...path]) => {
    const local = tables.get(namespace).get(name);
    if (tables.has(local)) return localOf(local, path);
    aliases.set(local, `function get$${local}() { return ${local}; }`);
    return [`get$${local}()`, ...path].join(".");
  };
  const text = rest
    .join("")
    .replace(/\b(ts_\w+_exports\d?)\.([\w.]+)/g, (whole, namespace, path) =>
      tables.has(namespace) ? `(${localOf(namespace, path.split("."))})` : whole,
    );
  return [text, ...aliases.values()].join("\n");
}

/** Makes a variable of each entry of the table of messages. Those that nothing uses then go, and so do the long names. */
function withLooseMessages(text) {
  const entry = /^ {2}(\w+): diag\(([^"]+)"\w+",([^]*?\)),?$/gm;
  return text
    .replace(/^var Diagnostics = \{$([^]*?)^\};/m, (_, table) =>
      table.replace(entry, 'var message$$$1 = /* @__PURE__ */ diag($2"",$3;'),
    )
    .replace(/\bDiagnostics\.(?=\w)/g, "message$");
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
      const body = whole.slice(whole.indexOf('"use strict";'), whole.indexOf(SERVER));
      // Only a top-level statement starts a line with a letter or digit.
      const users = readUsers();
      const kept = body
        .split(/^(?=\w)/m)
        .filter((statement) => !ROOTS.test(statement))
        .map(withNameFilter)
        .map((statement) =>
          statement.startsWith("function createLanguageService(") ? trimService(statement, users) : statement,
        );
      const members = usedMembers(users).map((name) =>
        new RegExp(`^  ${name}: \\(\\) => (\\w+)`, "m").exec(body)[0].replace("() => ", ""),
      );
      return {
        contents: `${withLooseMessages(withoutNamespaces(kept))}\nexport default globalThis.tsnbCompiler = {\n${members.join(",\n")}\n};`,
      };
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
