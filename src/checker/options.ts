import ts from "typescript";

/** Strict, less the checks that pasted JavaScript trips most. */
export const DEFAULT_OPTIONS: ts.CompilerOptions = {
  strict: true,
  noImplicitAny: false,
  noImplicitThis: false,
  useUnknownInCatchVariables: false,
};

/** These describe how cells are run, so no configuration changes them. */
export const FIXED_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  allowImportingTsExtensions: true,
  allowJs: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  noEmit: true,
  noUnusedLocals: false,
  allowArbitraryExtensions: true,
  composite: false,
  declaration: false,
  importHelpers: false,
  isolatedDeclarations: false,
  isolatedModules: false,
  noCheck: false,
  noLib: false,
  noResolve: false,
  rewriteRelativeImportExtensions: false,
  verbatimModuleSyntax: false,
};

/** These follow from the host. */
export const HOST_OPTIONS = ["lib", "types", "typeRoots", "customConditions"];
