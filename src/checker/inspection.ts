import ts from "typescript";
import { nodeAt, withoutCellFiles } from "./problems.ts";

export interface Inspection {
  signature: string;
  /** Markdown. */
  documentation: string;
}

/** Describes the name at the cursor or, failing that, the call that the cursor is in. */
export function inspectAt(service: ts.LanguageService, file: ts.SourceFile, cursor: number): Inspection | undefined {
  const name = [cursor, cursor - 1]
    .map((offset) => nodeAt(file, offset))
    .find((node) => {
      const isName = ts.isMemberName(node) || node.kind === ts.SyntaxKind.ThisKeyword;
      return isName && node.getStart() <= cursor;
    });
  const info = name && service.getQuickInfoAtPosition(file.fileName, name.getStart());
  const signature = ts.displayPartsToString(info?.displayParts);
  if (info && signature !== "any") return describe(signature, info);

  const help = service.getSignatureHelpItems(file.fileName, cursor, undefined);
  const item = help?.items[help.selectedItemIndex];
  if (!item) return undefined;
  const parameters = item.parameters.map(({ displayParts }) => ts.displayPartsToString(displayParts)).join(", ");
  const [prefix, suffix] = [item.prefixDisplayParts, item.suffixDisplayParts].map(ts.displayPartsToString);
  return describe(`${prefix}${parameters}${suffix}`, item);
}

function describe(signature: string, { documentation, tags = [] }: Partial<ts.QuickInfo>): Inspection {
  const notes = tags.map(({ name, text }) => {
    const body = ts.displayPartsToString(text);
    return name === "example" && !body.includes("```")
      ? `@example\n\`\`\`ts\n${body}\n\`\`\``
      : `@${name} ${body}`.trim();
  });
  return {
    signature: withoutCellFiles(signature).replace(/^\(alias\) |\nimport \S+$/g, ""),
    documentation: [ts.displayPartsToString(documentation), ...notes].filter(Boolean).join("\n\n"),
  };
}

/** A declaration's type in a few words, for lists. */
export function summarize(checker: ts.TypeChecker, declared: ts.Symbol, asType = false): string {
  const symbol = declared.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(declared) : declared;
  const { Class, Enum, Interface, Module, TypeAlias, Value } = ts.SymbolFlags;
  if (!asType && symbol.flags & Value && !(symbol.flags & (Class | Enum | Module))) {
    return withoutCellFiles(checker.typeToString(checker.getTypeOfSymbol(symbol)));
  }
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (symbol.flags & TypeAlias) {
    return withoutCellFiles(checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias));
  }
  const members =
    symbol.flags & (Class | Interface) ? type.getProperties() : checker.getTypeOfSymbol(symbol).getProperties();
  return members.length > 0 ? `{ ${members.map(({ name }) => name).join(", ")} }` : "{}";
}
