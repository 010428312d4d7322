import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { dirname } from "pathe";
import { importOf, isCodeOnly } from "../../cell/declarations.ts";
import { findSpecifiers } from "../../emit/module-syntax.ts";
import { withSources } from "../../common/files.ts";
import type { Shown } from "../../common/outputs.ts";
import { encodeText } from "../../common/text.ts";
import { isPath, parsePackage } from "../../modules/specifiers.ts";
import type { Unit } from "../../checker/bind.ts";
import type { Part } from "../memory.ts";
import type { Execution } from "../notebook.ts";
import { runPart } from "../run/run-code.ts";
import { declarationsUsedBy } from "../uses.ts";

/** Restores a part's variables if it has run before as it is now, and else runs it and stores them. */
export async function runCached(execution: Execution, part: Part): Promise<Shown | undefined> {
  if (part.isLocal) return runPart(execution, part);
  const { notebook, run, print } = execution;
  const declared = [...part.unit.declared.values()].filter(({ hasValue }) => hasValue);
  const variables = declared
    .filter((one) => !isCodeOnly(one) && one.kind !== "namespace")
    .map(({ name, kind }) => ({ name, writable: kind !== "const" }));
  const names = variables.map(({ name }) => name).join(", ");
  const cell = { run, variables, key: `${names} #${await fingerprint(execution, part.unit)}`.trim() };

  if (await notebook.runtime.call("restoreCell", cell)) {
    await runPart(
      execution,
      part,
      declared.filter(({ name }) => !variables.some((variable) => variable.name === name)),
    );
    print(names ? `Restored from the cache: ${names}` : "Not run again: it is in the cache");
    return undefined;
  }
  const result = await runPart(execution, part);
  await notebook.runtime.call("storeCell", cell);
  return result;
}

/** Covers the code, the declarations that it rests on, and the modules and package versions that they import. */
async function fingerprint(execution: Execution, unit: Unit): Promise<string> {
  const used = declarationsUsedBy(unit, execution.notebook.memory).filter(
    ({ implies }) => implies?.specifier !== "tsnb",
  );
  const texts = used.map(({ nodes }) => nodes.map((node) => node.getText()).join("\n"));
  const imports = [
    ...findSpecifiers(unit.file).map(({ text }) => ({ specifier: text, unit })),
    ...used.flatMap((binding) => {
      const source = importOf(binding);
      return source ? [{ specifier: source.specifier, unit: binding.unit }] : [];
    }),
  ];
  for (const { specifier, unit: importer } of imports) {
    texts.push(specifier, ...(await describeImport(execution, specifier, importer.file.fileName).catch(() => [])));
  }
  // The order in which cells were run says nothing about the result.
  const all = [
    unit.file.statements.map((statement) => statement.getText()).filter((text) => text !== ";"),
    [...new Set(texts)].sort(),
  ];
  return digest(encodeText(JSON.stringify(all).replaceAll("\\r\\n", "\\n"))).slice(0, 24);
}

async function describeImport(
  { notebook, signal, print }: Execution,
  specifier: string,
  importer: string,
): Promise<string[]> {
  const { modules, platform } = notebook;
  const paths = [...(await modules.prepare(specifier, importer, { signal, report: print }))];
  return withSources(platform.sources, () => {
    if (paths.length > 0 || isPath(specifier)) {
      return paths.map((path) => digest(modules.watched.read(path) ?? new Uint8Array()));
    }
    return [modules.resolver.findPackage(parsePackage(specifier), dirname(importer))?.manifest.version ?? ""];
  });
}

function digest(bytes: Uint8Array): string {
  return bytesToHex(sha256(bytes));
}
