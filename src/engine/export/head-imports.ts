import { spellSpecifier } from "../../common/import-attributes.ts";
import { importStatement } from "../compiler/implicit-imports.ts";

/** Something that an exported module imports. With no name, the module is only run. */
export interface HeadImport {
  specifier: string;
  name?: { imported: string; local: string; isType: boolean };
}

/** The statements for the head of a module. The named imports from each module go into the first of them. */
export function writeImports(imports: HeadImport[]): string {
  const isNamed = ({ name }: HeadImport): boolean => name !== undefined && !["default", "*"].includes(name.imported);
  const statements = imports.map((entry) => {
    const { specifier, name } = entry;
    const from = `from ${spellSpecifier(specifier)};`;
    if (!name) return `import ${spellSpecifier(specifier)};`;
    if (!isNamed(entry)) {
      const statement = importStatement(name.local, { specifier, imported: name.imported });
      return name.isType ? statement.replace("import", "import type") : statement;
    }
    const names = imports.flatMap((other) =>
      other.specifier === specifier && isNamed(other) ? (other.name ?? []) : [],
    );
    // With `type` on each name alone, a compiler may still load the module, which need not exist.
    const areTypes = names.every(({ isType }) => isType);
    const spelt = names.map(
      ({ imported, local, isType }) =>
        `${isType && !areTypes ? "type " : ""}${imported === local ? "" : `${imported} as `}${local}`,
    );
    return `import ${areTypes ? "type " : ""}{ ${[...new Set(spelt)].join(", ")} } ${from}`;
  });
  return [...new Set(statements)].join("\n");
}
