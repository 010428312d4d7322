// Edits to the text of the `typescript` package, after which a bundler can see what is never used.

/** What keeps code alive that we never call: the tables of all exports, and the editor's fixes and refactorings. */
const ROOTS =
  /^(__export\((typescript_exports|ts_exports2),|registerCodeFix\(|registerRefactor\(|var errorCodes|0 &&|module\.exports =|if \(typeof console)/;

/** `users` is the text of all code that calls the compiler. */
export function editCompiler(body, users) {
  // Only a top-level statement starts a line with a letter or digit.
  const statements = body.split(/^(?=\w)/m).filter((statement) => !ROOTS.test(statement));
  const edit = (name, change) => {
    const at = statements.findIndex((statement) => statement.startsWith(`function ${name}(`));
    const changed = at < 0 ? undefined : change(statements[at]);
    if (changed === statements[at]) throw new Error(`The compiler's ${name} has changed; see to this file`);
    statements[at] = changed;
  };
  edit("createLanguageService", (source) => withCalledMethods(source, users));
  // Working out each entry's kind is most of the time that a completion takes.
  edit("getCompletionEntriesFromSymbols", (source) =>
    source.replace("if (!info || ", "$&preferences.isWanted?.(info.name) === false || "),
  );
  // These can go on for minutes and make no type, which is what else counts towards src/checker/budget.ts.
  for (const name of ["instantiateTypeWorker", "isRelatedTo", "isTypeRelatedTo", "getTypeAtFlowNode"]) {
    edit("createTypeChecker", (source) =>
      source.replace(new RegExp(`^ +function ${name}\\(.*\\{$`, "m"), "$& objectAllocator.step?.();"),
    );
  }
  // A checker says "Did you mean" for ten unknown names, and ours lives for many cells. So each gets ten.
  edit("createTypeChecker", (source) =>
    source.replace(/^ +function checkSourceFileWorker\(.*\{$/m, "$& suggestionCount = 0;"),
  );
  return withLooseMessages(withoutNamespaces(statements));
}

/** The files of the fixes that src/engine/help/refactor/find-fixes.ts offers. */
const FIXES = [
  "fixSpelling",
  "fixAddMissingMember",
  "fixClassIncorrectlyImplementsInterface",
  "fixClassDoesntImplementInheritedAbstractMember",
  "fixForgottenThisPropertyAccess",
  "fixAwaitInSyncFunction",
];

/**
 * What the tools take from the kernel's compiler. The ids must come from one counter, or the checker would take one node
 * for another. The rest are large.
 */
export const SHARED_WITH_TOOLS = [
  "getNodeId",
  "getSymbolId",
  "createScanner",
  "createPrinter",
  "createNodeFactory",
  "createSourceFile",
  "forEachChild",
  "visitEachChild",
];

/** A module with the formatter and some fixes. It works on the trees and programs of the compiler that is loaded. */
export function editTools(body) {
  const statements = body.split(/^(?=\/\/ src\/)/m).flatMap((file) => {
    const isFix = FIXES.some((name) => file.startsWith(`// src/services/codefixes/${name}.ts`));
    const isWanted = (statement) =>
      !ROOTS.test(statement) || (isFix && /^(registerCodeFix|var errorCodes)/.test(statement));
    // `sys` is Node's files, which the tools never touch.
    return file
      .split(/^(?=\w)/m)
      .filter(isWanted)
      .map((statement) => (statement.startsWith("var sys =") ? "var sys;\n" : statement));
  });
  for (const name of SHARED_WITH_TOOLS) {
    const at = statements.findIndex((statement) => statement.startsWith(`function ${name}(`));
    if (at < 0) throw new Error(`The compiler's ${name} has changed; see to this file`);
    statements[at] = `function ${name}(...all) { return globalThis.tsnbCompiler.${name}(...all); }\n`;
  }
  const members =
    "getDefaultFormatCodeSettings, formatting: { getFormatContext, formatDocument }, codefix: { getFixes }";
  return `${withLooseMessages(withoutNamespaces(statements))}\nexport default { ${members} };`;
}

/** Leaves the language service the methods that we call. The others keep renaming, formatting and much else alive. */
function withCalledMethods(source, users) {
  const [head, ...functions] = source.split(/^(?= {2}(?:function|const ls) )/m);
  const methods = /\{\n([^]*?)\n {2}\};/.exec(functions.pop())[1].split(",\n");
  const tail = `return {${methods.filter((method) => users.includes(`.${/\w+/.exec(method)}(`))}};\n}\n`;
  const kept = new Set([head, tail]);
  for (const caller of kept) {
    for (const each of functions) {
      if (new RegExp(`\\b${/function (\w+)/.exec(each)[1]}\\b`).test(caller)) kept.add(each);
    }
  }
  return head + functions.filter((each) => kept.has(each)).join("") + tail;
}

/** Has `ts_codefix_exports.createImportAdder` name that function alone, so that the rest of its table can go. */
function withoutNamespaces(statements) {
  const tables = new Map();
  const rest = [];
  for (const statement of statements) {
    const namespace = /^__export\((ts_\w+_exports\d?),/.exec(statement)?.[1];
    const members = () =>
      [...statement.matchAll(/^ {2}(\w+): \(\) => (\w+)/gm)].map(([, name, local]) => [name, local]);
    if (namespace) tables.set(namespace, new Map(members()));
    else rest.push(statement);
  }
  // Through a getter, since an inner function may hide the plain name.
  const getters = new Set();
  const reach = (namespace, [name, ...path]) => {
    const local = tables.get(namespace).get(name);
    if (tables.has(local)) return reach(local, path);
    getters.add(`function get$${local}() { return ${local}; }`);
    return [`get$${local}()`, ...path].join(".");
  };
  const text = rest
    .join("")
    .replace(/\b(ts_\w+_exports\d?)\.([\w.]+)/g, (whole, namespace, path) =>
      tables.has(namespace) ? `(${reach(namespace, path.split("."))})` : whole,
    );
  return [text, ...getters].join("\n");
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
