/** Completion, hover, signatures and definitions. */
import * as vscode from "vscode";
import type { Description, Match } from "../../../common/editor-help.ts";
import { LANGUAGE, rangeIn } from "../notebook-cells.ts";
import { CELLS, type FindQuestions } from "./cell-questions.ts";

const { CompletionItemKind: Kind } = vscode;
const KINDS: Record<string, vscode.CompletionItemKind> = {
  class: Kind.Class,
  function: Kind.Function,
  instance: Kind.Variable,
  keyword: Kind.Keyword,
  magic: Kind.Event,
  module: Kind.Module,
  param: Kind.Variable,
  path: Kind.File,
  property: Kind.Field,
  string: Kind.Constant,
};

/** What these keys open a list after: a dot that is not a number's, a command's sign, a step in a path, a new string. */
const TRIGGERS = [".", "%", "/", '"', "'"];
const OPENS_LIST = /(?:[\p{L}_$]\d{0,40}\.|[^\d\s.]\.|^\s?\.|^%+|[\w.]\/|[\s([{:,=]["'])$/u;

type Item = vscode.CompletionItem & { describe(): Promise<Description | undefined> };

export function provideTypingHelp(questionsFor: FindQuestions): vscode.Disposable[] {
  const completions: vscode.CompletionItemProvider<Item> = {
    async provideCompletionItems(document, position, _, { triggerCharacter }) {
      const before = document.lineAt(position).text.slice(Math.max(0, position.character - 40), position.character);
      const cell = questionsFor(document);
      const found = (!triggerCharacter || OPENS_LIST.test(before)) && (await cell?.ask("complete", position));
      if (!cell || !found) return undefined;
      const items = found.matches.map((match, rank): Item => {
        const start = match.edit?.start ?? found.start;
        const replacing = rangeIn(document, { start, end: found.end });
        return Object.assign(toItem(match, rank), {
          range: { replacing, inserting: replacing.with({ end: position }) },
          // VS Code matches this against all that the item replaces, which for `["Cost Total"]` begins with the dot.
          filterText: document.getText(rangeIn(document, { start, end: found.start })) + match.text,
          describe: () => cell.ask("describeMatch", position, { match: match.text }),
        });
      });
      // The kernel narrows and ranks the matches by what has been typed, so it is asked again at each key.
      return new vscode.CompletionList(items, true);
    },
    async resolveCompletionItem(item) {
      const description = await item.describe();
      return Object.assign(item, description && { documentation: toMarkdown(description) });
    },
  };

  const hovers: vscode.HoverProvider = {
    async provideHover(document, position) {
      const description = await questionsFor(document)?.ask("hover", position);
      return description && new vscode.Hover(toMarkdown(description));
    },
  };

  const signatures: vscode.SignatureHelpProvider = {
    async provideSignatureHelp(document, position) {
      const call = await questionsFor(document)?.ask("call", position);
      if (!call) return undefined;
      const [before, parameter] = call.parts;
      const shown = new vscode.SignatureInformation(call.parts.join(""), new vscode.MarkdownString(call.documentation));
      if (parameter) shown.parameters = [{ label: [before.length, before.length + parameter.length] }];
      return { signatures: [shown], activeSignature: 0, activeParameter: 0 };
    },
  };

  const definitions: vscode.DefinitionProvider = {
    async provideDefinition(document, position) {
      const cell = questionsFor(document);
      const found = await cell?.ask("definition", position);
      if (!cell || !found) return undefined;
      const { file } = found;
      if (file) return new vscode.Location(cell.fileAt(file.path), new vscode.Position(file.line - 1, file.column - 1));
      return "cell" in found ? cell.locate({ cell: found.cell, start: found.offset, end: found.offset }) : undefined;
    },
  };

  return [
    vscode.languages.registerCompletionItemProvider(CELLS, completions, ...TRIGGERS),
    vscode.languages.registerHoverProvider(CELLS, hovers),
    vscode.languages.registerSignatureHelpProvider(CELLS, signatures, "(", ","),
    vscode.languages.registerDefinitionProvider(CELLS, definitions),
  ];
}

function toItem({ text, kind, signature, isDeprecated, edit }: Match, rank: number): vscode.CompletionItem {
  return Object.assign(new vscode.CompletionItem({ label: text, description: signature }, KINDS[kind] ?? Kind.Text), {
    insertText: edit?.text ?? text,
    sortText: String(rank).padStart(6, "0"),
    tags: isDeprecated && [vscode.CompletionItemTag.Deprecated],
  });
}

function toMarkdown({ signature, documentation }: Description): vscode.MarkdownString {
  const markdown = new vscode.MarkdownString();
  return (signature ? markdown.appendCodeblock(signature, LANGUAGE) : markdown).appendMarkdown(documentation);
}
