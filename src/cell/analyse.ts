import ts from "typescript";
import { type Declared, findDeclarations } from "./declarations.ts";
import type { Edited } from "./edits.ts";
import { noteJsxSource, withJsxPragma } from "./jsx.ts";
import { applyLeniency, scriptKind } from "./leniency.ts";
import { findReferences, type Reference } from "./references.ts";
import { findSpecifiers } from "./specifier-literals.ts";

/** What the meaning of a cell's text depends on. */
export interface CellSetting {
  /** The folder that its imports are relative to. */
  directory: string;
  options: ts.CompilerOptions;
}

/** What a syntax tree says, of a cell or of the JavaScript that a module was compiled to. */
export interface Reading {
  tree: ts.SourceFile;
  declares: Map<string, Declared>;
  /** What it reads and assigns, and the types that it names. */
  references: Reference[];
}

/** All that can be told of a cell's code from its text alone. */
export interface Cell extends CellSetting, Reading {
  /** As it was given. */
  text: string;
  /** The tree's text, and the way between its offsets and those of `text`. */
  code: Edited;
  imports: ts.StringLiteralLike[];
}

/** Gives each tree a file name of its own. */
let treeCount = 0;

/** The one way in which code is read, whether it is to be run, checked again or edited. Commands must be blanked. */
export function analyse(text: string, { directory, options: given }: CellSetting): Cell {
  const options = withJsxPragma(text, given);
  const code = applyLeniency(text, options);
  const tree = parseAsModule(code.text, `${directory.replace(/\/$/, "")}/tsnb-cell-${++treeCount}`, options);
  return {
    directory,
    options,
    text,
    code,
    ...read(tree),
    imports: /\b(?:im|ex)port\b/.test(text) ? findSpecifiers(tree) : [],
  };
}

/** Whether a file of the compiler's is a cell, and not a module or a library. */
export function isCellFile({ fileName }: { fileName: string }): boolean {
  return /\/tsnb-cell-\d+\.tsx?$/.test(fileName);
}

export function read(tree: ts.SourceFile): Reading {
  return { tree, declares: findDeclarations(tree), references: findReferences(tree) };
}

/** In the form that the language service needs. */
function parseAsModule(code: string, stem: string, options: ts.CompilerOptions): ts.SourceFile {
  const path = `${stem}.${options.jsx ? "tsx" : "ts"}`;
  const parsing: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    setExternalModuleIndicator: (file) => Object.assign(file, { externalModuleIndicator: true }),
  };
  const snapshot = ts.ScriptSnapshot.fromString(code);
  const tree = ts.createLanguageServiceSourceFile(path, snapshot, parsing, "", true, scriptKind(options));
  noteJsxSource(tree, options);
  return Object.assign(tree, { path, resolvedPath: path, originalFileName: path });
}

const byHolder = new WeakMap<Reference[], Map<ts.Node, Reference[]>>();

/** The references within one of a cell's declarations. */
export function referencesIn({ references }: Reading, { nodes, additions }: Declared): Reference[] {
  let groups = byHolder.get(references);
  if (!groups) {
    byHolder.set(references, (groups = new Map()));
    for (const reference of references) {
      const group = groups.get(reference.holder);
      if (group) group.push(reference);
      else groups.set(reference.holder, [reference]);
    }
  }
  return [...nodes, ...additions].flatMap((node) => groups.get(node) ?? []);
}
