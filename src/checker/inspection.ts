import ts from "typescript";
import type { CallHelp, Description } from "../common/editor-help.ts";
import { nodeAt, withoutCellFiles } from "./problems.ts";
import { behindAlias } from "./aliases.ts";

/** The name that the cursor is in, or just after. */
export function nameAt(file: ts.SourceFile, cursor: number): ts.Node | undefined {
  return [cursor, cursor - 1]
    .map((offset) => nodeAt(file, offset))
    .find((node) => (ts.isMemberName(node) || node.kind === ts.SyntaxKind.ThisKeyword) && node.getStart() <= cursor);
}

export function describeName(
  service: ts.LanguageService,
  file: ts.SourceFile,
  cursor: number,
): Description | undefined {
  const name = nameAt(file, cursor);
  const info = name && service.getQuickInfoAtPosition(file.fileName, name.getStart());
  const signature = ts.displayPartsToString(info?.displayParts);
  return info && signature !== "any" ? describe(signature, info) : undefined;
}

/** Describes the call that the cursor is in. Its documentation is that of the parameter there, then the function's. */
export function describeCall(
  service: ts.LanguageService,
  file: ts.SourceFile,
  cursor: number,
): (CallHelp & { whole: Description }) | undefined {
  const help = service.getSignatureHelpItems(file.fileName, cursor, undefined);
  const item = help?.items[help.selectedItemIndex];
  if (!help || !item) return undefined;
  const spell = (parts: ts.SymbolDisplayPart[] | undefined): string => withoutCellFiles(ts.displayPartsToString(parts));
  const parameters = item.parameters.map(({ displayParts }) => spell(displayParts));
  const at = item.isVariadic ? Math.min(help.argumentIndex, parameters.length - 1) : help.argumentIndex;
  const current = parameters[at] ?? "";
  const before = spell(item.prefixDisplayParts) + [...parameters.slice(0, at), ...(current ? [""] : [])].join(", ");
  const after = ["", ...parameters.slice(at + 1)].join(", ") + spell(item.suffixDisplayParts);
  const { name, documentation } = item.parameters[at] ?? {};
  const ofParameter = documentation?.length ? `\`${name}\` ${toMarkdown(documentation)}` : "";
  return {
    parts: [before, current, after],
    documentation: [ofParameter, toMarkdown(item.documentation)].filter(Boolean).join("\n\n"),
    overload: [help.selectedItemIndex, help.items.length],
    whole: describe(before + current + after, item),
  };
}

export function describe(
  signature: string,
  { documentation, tags = [] }: Pick<ts.QuickInfo, "documentation" | "tags">,
): Description {
  const notes = tags.map(({ name, text }) => {
    const body = toMarkdown(text);
    return name === "example" && !body.includes("```")
      ? `@example\n\`\`\`ts\n${body}\n\`\`\``
      : `@${name} ${body}`.trim();
  });
  return {
    signature: withoutCellFiles(signature).replace(/^\(alias\) |\nimport \S+$/g, ""),
    documentation: [toMarkdown(documentation), ...notes].filter(Boolean).join("\n\n"),
  };
}

/** Documentation is Markdown already, but for `{@link target label}`. */
function toMarkdown(parts: ts.SymbolDisplayPart[] = []): string {
  const pieces = parts.map(({ kind, text }, index) => {
    if (kind === "link") return "";
    if (kind === "linkName") return parts[index + 1]?.kind === "linkText" ? "" : `\`${text}\``;
    if (kind !== "linkText") return text;
    const [target = "", ...label] = text.trim().split(/[\s|]+/);
    return /^https?:/.test(target) ? `[${label.join(" ") || target}](${target})` : text.trim();
  });
  return pieces.join("");
}

/** A declaration's type in a few words, for lists. */
export function summarize(checker: ts.TypeChecker, declared: ts.Symbol, asType = false): string {
  const symbol = behindAlias(checker, declared);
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
