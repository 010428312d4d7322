/**
 * The language service's formatter and fixes, which the kernel's compiler is built without. For this file alone the
 * build makes `typescript` a module that has just those (scripts/build/compiler.js).
 */
import compiler from "typescript";
import type ts from "typescript";

interface Internals {
  getDefaultFormatCodeSettings(newLine: string): ts.FormatCodeSettings;
  formatting: {
    getFormatContext(settings: ts.FormatCodeSettings, host: object): object;
    formatDocument(tree: ts.SourceFile, context: object): ts.TextChange[];
  };
  codefix: { getFixes(context: object): ts.CodeFixAction[] };
}

const tools = compiler as unknown as Internals;
const NEVER_CANCELLED = { isCancellationRequested: () => false, throwIfCancellationRequested() {} };

function formatContext({ text }: ts.SourceFile, indent = "  "): object {
  const newLine = text.includes("\r\n") ? "\r\n" : "\n";
  const convertTabsToSpaces = !indent.includes("\t");
  const size = convertTabsToSpaces ? indent.length || 2 : 4;
  const settings: ts.FormatCodeSettings = {
    ...tools.getDefaultFormatCodeSettings(newLine),
    convertTabsToSpaces,
    indentSize: size,
    tabSize: size,
    insertSpaceAfterFunctionKeywordForAnonymousFunctions: true,
    insertSpaceAfterOpeningAndBeforeClosingEmptyBraces: false,
  };
  return tools.formatting.getFormatContext(settings, { getNewLine: () => newLine });
}

export function formattingOf(tree: ts.SourceFile, indent: string | undefined): ts.TextChange[] {
  return tools.formatting.formatDocument(tree, formatContext(tree, indent));
}

/** What TypeScript would do about an error with this code. */
export function compilerFixes(
  program: ts.Program,
  sourceFile: ts.SourceFile,
  { code, start, end }: { code: number; start: number; end: number },
  indent: string | undefined,
): ts.CodeFixAction[] {
  return tools.codefix.getFixes({
    errorCode: code,
    sourceFile,
    span: { start, length: end - start },
    program,
    host: {
      getCompilationSettings: () => program.getCompilerOptions(),
      getCurrentDirectory: () => "/",
      useCaseSensitiveFileNames: () => true,
      fileExists: () => false,
      readFile: () => undefined,
    },
    cancellationToken: NEVER_CANCELLED,
    formatContext: formatContext(sourceFile, indent),
    preferences: {},
  });
}
