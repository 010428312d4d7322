/** What a cached cell may use of the world outside the notebook. Whatever is not listed here is an unknown input. */
import ts from "typescript";
import type { Reference } from "../../cell/references.ts";
import { bare } from "../../cell/syntax.ts";
import type { ValueSource } from "../../common/contract.ts";

/** A cell reads something whose value cannot be told from an earlier one. */
export class Incomparable extends Error {}

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Each stands for its members too. Reads of files and the network are followed as they happen. */
const KNOWN = words(`
  undefined NaN Infinity arguments isNaN isFinite parseInt parseFloat encodeURI encodeURIComponent decodeURI
  decodeURIComponent escape unescape atob btoa structuredClone queueMicrotask clearTimeout console fetch
  Object Array Boolean Number BigInt String Symbol RegExp Map Set WeakMap WeakSet Promise Proxy Reflect JSON Intl Iterator
  Math Date.UTC Date.parse Date.prototype ArrayBuffer DataView Buffer Blob File ImageData URL URLSearchParams
  TextDecoder TextEncoder TextDecoderStream TextEncoderStream CompressionStream DecompressionStream ReadableStream
  WritableStream TransformStream Headers Request Response AbortController WebAssembly __dirname
  crypto.subtle.digest process.cwd process.nextTick process.platform process.arch process.stdout.write process.stderr.write
  node:assert node:buffer node:events node:path node:querystring node:stream node:string_decoder node:url node:util
  node:zlib node:readline.createInterface node:os.EOL node:timers.promises.setTimeout node:timers.promises.setImmediate
  node:crypto.createHash node:crypto.createHmac node:crypto.hash node:crypto.pbkdf2Sync node:crypto.scryptSync
  tsnb.audio tsnb.clearOutput tsnb.csv tsnb.display tsnb.html tsnb.image tsnb.interruptSignal tsnb.json tsnb.latex
  tsnb.md tsnb.mime tsnb.plotly tsnb.progress tsnb.readRows tsnb.summary tsnb.svg tsnb.table tsnb.vegaLite tsnb.video`);
const KNOWN_KINDS =
  /^(?:(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|(?:Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error)\b/;
const FILE_READS =
  /^node:fs(?:\.promises)?\.(?:readFile|readdir|opendir|open|close|l?stat|exists|access|createReadStream|openAsBlob|constants)(?:Sync)?\b/;
const EXCEPTIONS = ["Math.random", "node:util.parseArgs", "Buffer.allocUnsafe", "Buffer.allocUnsafeSlow"];

/** Such as `RegExp.$1`. */
const LAST_MATCH = /^RegExp\.(?!prototype\b|escape\b)/;

const REASONS: [RegExp, string][] = [
  [/^(?:Date|performance|process\.hrtime|node:perf_hooks)\b/, "which reads the clock"],
  [LAST_MATCH, "which depends on the last match of any code"],
  [/random/i, "which gives other values each time"],
  [/^node:child_process\b/, "and what another program reads cannot be seen"],
  [/^require\b/, "whose modules cannot be followed, as those of an import statement can"],
  [/^node:fs\b.*\.(?:write|append|createWrite|mk|rm|unlink|rename|c)/, "which changes files, as a hit would not"],
];

/**
 * Vouches for a reference to a global or a built-in module, or throws. `origin` is what its name stands for, such as
 * `Math` or `node:fs.readFile`. Gives the values that must be compared for it.
 */
export function vouchFor({ node }: Reference, origin: string): ValueSource[] {
  const start = origin.replaceAll("/", ".").replace(/^node:process\b/, "process");
  return pathsFrom(node, start).flatMap((path): ValueSource[] => {
    const isIn = (holder: string): boolean => `${path}.`.startsWith(`${holder}.`);
    if (isIn("tsnb.args")) return [{ name: "args", kind: "arguments" }];
    if (path === "process.env") throw new Incomparable("it reads process.env without naming the variables");
    if (isIn("process.env")) return [{ name: path.split(".")[2] as string, kind: "environment" }];
    const isListed = KNOWN.some(isIn) || KNOWN_KINDS.test(path) || FILE_READS.test(path);
    // `Math[name]` may be `Math.random`.
    const isExcepted = path === "Math" || EXCEPTIONS.some(isIn) || LAST_MATCH.test(path);
    if ((isListed && !isExcepted) || isHarmless(node, path)) return [];
    const reason = REASONS.find(([pattern]) => pattern.test(path))?.[1] ?? "whose inputs and effects are not known";
    throw new Incomparable(`it uses ${path.replace(/^(?:node:|tsnb\.)/, "")}, ${reason}`);
  });
}

function isHarmless(node: ts.Node, path: string): boolean {
  const { parent } = node;
  if (path === "setTimeout") {
    // As in `new Promise((done) => setTimeout(done, 10))`. Any other timer may outlast the cell.
    return (
      ts.isCallExpression(parent) && parent.arguments.length > 0 && ts.findAncestor(parent, isNewPromise) !== undefined
    );
  }
  if (path !== "Date") return false;
  if (ts.isNewExpression(parent)) return parent.expression === node && Boolean(parent.arguments?.length);
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
}

function isNewPromise(node: ts.Node): boolean {
  return ts.isNewExpression(node) && node.expression.getText() === "Promise";
}

/** The members that code takes from a value, as far as it names them. `const { a, b } = x.y` takes two. */
function pathsFrom(node: ts.Node, path: string): string[] {
  const { parent } = node;
  if (bare(parent as ts.Expression) === bare(node as ts.Expression)) return pathsFrom(parent, path);
  if (ts.isPropertyAccessExpression(parent)) return pathsFrom(parent, `${path}.${parent.name.text}`);
  if (ts.isElementAccessExpression(parent) && parent.expression === node) {
    const key = parent.argumentExpression;
    if (ts.isStringLiteralLike(key) && !key.text.includes(".")) return pathsFrom(parent, `${path}.${key.text}`);
  }
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return [path];
  return parent.name.elements.map(({ dotDotDotToken, propertyName, name }) => {
    const key = propertyName ?? name;
    return dotDotDotToken || !ts.isIdentifier(key) ? path : `${path}.${key.text}`;
  });
}
