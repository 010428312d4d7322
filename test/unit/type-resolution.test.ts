import { expect, test } from "@playwright/test";
import ts from "typescript";
import { FIXED_OPTIONS } from "../../src/checker/options.ts";
import { createResolver } from "../../src/checker/type-resolution.ts";

const PACKAGES = "/home/ada/.cache/tsnb/packages";

/** The file that a notebook outside the home folder gets the types of `kit` from. */
function typesOfKit(paths) {
  const host = {
    fileExists: (path) => paths.includes(path),
    directoryExists: (folder) => paths.some((path) => path.startsWith(`${folder}/`)),
    readFile: () => undefined,
  };
  const view = { packageFolder: PACKAGES, findDataTypes: () => undefined, normalize: (specifier) => specifier };
  const file = ts.createSourceFile("/work/cell.ts", 'import "kit"', ts.ScriptTarget.Latest, true);
  const resolve = createResolver(FIXED_OPTIONS, host, view);
  const [{ resolvedModule }] = resolve([file.statements[0].moduleSpecifier], file.fileName, undefined, {}, file);
  return resolvedModule?.resolvedFileName;
}

for (const stray of ["/home/ada/node_modules/@types/kit/index.d.ts", "/home/ada/node_modules/kit/index.d.ts"]) {
  test(`types above tsnb's folder neither count nor hide an installed package: ${stray}`, () => {
    const [script, types] = [`${PACKAGES}/node_modules/kit/index.js`, `${PACKAGES}/node_modules/@types/kit/index.d.ts`];
    expect(typesOfKit([stray])).toBeUndefined();
    expect(typesOfKit([stray, script])).toBe(script);
    expect(typesOfKit([stray, script, types])).toBe(types);
  });
}
