import { messageOf, UserError } from "../common/errors.ts";
import { toBase64 } from "../common/text.ts";

function inspect(bytes: Uint8Array): { imports: string[]; exports: WebAssembly.ModuleExportDescriptor[] } {
  try {
    const module = new WebAssembly.Module(bytes as Uint8Array<ArrayBuffer>);
    const imports = new Set(WebAssembly.Module.imports(module).map((entry) => entry.module));
    return { imports: [...imports], exports: WebAssembly.Module.exports(module) };
  } catch (error) {
    throw new UserError(`Not a WebAssembly module: ${messageOf(error)}`, "ImportError");
  }
}

/** JavaScript that makes a `.wasm` file a module: its imports are imported, and its exports exported. */
export function wasmModule(bytes: Uint8Array): string {
  const { imports, exports } = inspect(bytes);
  const quoted = imports.map((specifier) => JSON.stringify(specifier));
  return [
    ...quoted.map((specifier, index) => `import * as import${index} from ${specifier};`),
    `const text = atob("${toBase64(bytes)}"), bytes = new Uint8Array(text.length);`,
    "for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);",
    `const imports = { ${quoted.map((specifier, index) => `${specifier}: import${index}`).join(", ")} };`,
    "const { exports: made } = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);",
    ...exports.map(({ name }, index) => {
      const key = JSON.stringify(name);
      return `const export${index} = made[${key}]; export { export${index} as ${key} };`;
    }),
  ].join("\n");
}

// The JavaScript API tells each export's kind, but not a function's signature.
const TYPES: Record<string, string> = {
  function: "(...values: (number | bigint)[]) => any",
  memory: "WebAssembly.Memory",
  table: "WebAssembly.Table",
  global: "WebAssembly.Global",
};

export function wasmDeclarations(bytes: Uint8Array): string {
  if (!WebAssembly.validate(bytes as Uint8Array<ArrayBuffer>)) return "export {};";
  const lines = inspect(bytes).exports.map(
    ({ name, kind }, index) =>
      `declare const export${index}: ${TYPES[kind] ?? "unknown"}; export { export${index} as ${JSON.stringify(name)} };`,
  );
  return ["export {};", ...lines].join("\n");
}
