import ts from "typescript";
import { added, MARK, SCRIPT } from "../common/marks.ts";
import type { Declared } from "./declarations.ts";
import { addDefinitions } from "./definitions.ts";
import { type Edited, Edits } from "./edits.ts";
import { removeModuleSyntax } from "./module-syntax.ts";
import { findReferences, isDeferred } from "./references.ts";
import { parse } from "./syntax.ts";

export interface Surroundings {
  /** What the code declares for later cells. */
  declared: Map<string, Declared>;
  /** Whether an earlier cell gave the name a value. */
  isMemorized(name: string): boolean;
  /** The names that earlier cells' functions use, though no cell had declared them. */
  awaited: ReadonlySet<string>;
}

export interface Rewritten extends Edited {
  /** The names that its functions use, though no cell has declared them. */
  unbound: Set<string>;
}

/** Turns a JavaScript module into one async function whose top-level variables live in the notebook. */
export function rewrite(javascript: string, { declared, isMemorized, awaited }: Surroundings): Rewritten {
  const file = parse(javascript, ts.ScriptKind.JS);
  const edits = new Edits(javascript);
  removeModuleSyntax(file, edits);
  const definitions = addDefinitions(file, declared, edits);

  const unbound = new Set<string>();
  for (const reference of findReferences(file)) {
    const name = reference.text;
    if (declared.get(name)?.hasValue ?? isMemorized(name)) {
      if (!definitions.isEarly(reference)) edits.after(reference.end, homeSuffix(reference));
    } else if (isDeferred(reference) && !ts.isTypeOfExpression(reference.parent)) unbound.add(name);
  }

  const exposed = [...declared.values()].filter(({ name, hasValue }) => hasValue && awaited.has(name));
  const prologue = [...definitions.hoisted, ...exposed.map(({ name }) => `${SCRIPT}.expose("${name}");`)];
  const head = `"use strict"; (async function (${SCRIPT}) { ${prologue.join(" ")} `;
  return { ...edits.apply(head, "\n})"), unbound };
}

function homeSuffix(reference: ts.Identifier): string {
  const isShorthand = ts.isShorthandPropertyAssignment(reference.parent) && reference.parent.name === reference;
  return isShorthand ? added(`: ${reference.text}${MARK}`) : MARK;
}
