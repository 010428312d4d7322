import ts from "typescript";
import { SCRIPT } from "../common/compiled-code.ts";
import { resultStatement } from "../cell/syntax.ts";

export interface TranspileRequest {
  code: string;
  options: ts.CompilerOptions;
}

/** Compiles a cell with TypeScript's own emitter, and hands the value of its last expression to the runtime. */
export function transpile({ code, options }: TranspileRequest, sourceMap = false): ts.TranspileOutput {
  return ts.transpileModule(code, {
    fileName: options.jsx ? "cell.tsx" : "cell.ts",
    compilerOptions: {
      // Low enough that decorators and `using` are compiled away.
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      moduleDetection: ts.ModuleDetectionKind.Force,
      // A later cell may use an import that this one does not.
      verbatimModuleSyntax: true,
      sourceMap,
      ...emitOptions(options),
    },
    transformers: { before: [() => keepResult] },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
}

/** The user's options that change the code that is written, and not just how it is checked. */
export function emitOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  const { experimentalDecorators, useDefineForClassFields, jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } =
    options;
  return { experimentalDecorators, useDefineForClassFields, jsx, jsxFactory, jsxFragmentFactory, jsxImportSource };
}

function keepResult(file: ts.SourceFile): ts.SourceFile {
  const { factory } = ts;
  const last = resultStatement(file);
  if (!last) return file;
  const slot = factory.createPropertyAccessExpression(factory.createIdentifier(SCRIPT), "result");
  const kept = factory.updateExpressionStatement(last, factory.createAssignment(slot, last.expression));
  return factory.updateSourceFile(
    file,
    file.statements.map((statement) => (statement === last ? kept : statement)),
  );
}
