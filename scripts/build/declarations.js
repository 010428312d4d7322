import { readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { posix } from "node:path";
import ts from "typescript";

/** The declaration files of a module and of all that its types mention, by their paths below `root`. */
export function declare(root, entry) {
  const files = {};
  const pending = new Set([entry]);
  for (const path of pending) {
    const source = readFileSync(`${root}/${path}`, "utf8");
    const { outputText, diagnostics } = ts.transpileDeclaration(source, { compilerOptions: { stripInternal: true } });
    if (diagnostics.length > 0) throw new Error(`${path}: ${diagnostics[0].messageText}`);
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      pending.add(posix.join(posix.dirname(path), fileName));
    }
    files[path.replace(/\.ts$/, ".d.ts")] = outputText.replaceAll('.ts";', '.js";');
  }
  return files;
}

/** The npm package's own types. */
export async function writeDeclarations() {
  const files = { ...declare("src", "hosts/node/index.ts"), ...declare("src", "hosts/embed/index.ts") };
  for (const [path, text] of Object.entries(files)) {
    await mkdir(posix.dirname(`dist/types/${path}`), { recursive: true });
    await writeFile(`dist/types/${path}`, text);
  }
}
