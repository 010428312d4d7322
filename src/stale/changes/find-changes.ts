import ts from "typescript";
import type { Reading } from "../../cell/analyse.ts";
import { bare, resultStatement } from "../../cell/syntax.ts";
import { CHANGES_ITS_ARGUMENT, CHANGES_ITS_OBJECT, GIVES_AN_ELEMENT, ONLY_SHOWS } from "./built-ins.ts";
import { append, bindingsOf, type Call, type Flow, indexOf, type Variable } from "./code-index.ts";
import { calleeText, type Links, methodOf, origins, type Place, receiverOf } from "./value-flow.ts";

/** The code of the cell that declares a name. */
export type Declarer = (name: string) => Reading | undefined;

export interface Changes {
  /** The top-level names whose objects the code may change in place. */
  changes: string[];
  assigns: string[];
  /** The top-level names whose objects a variable of the cell may hold. */
  sharedBy(name: string): string[];
}

/** The cells whose code these may call, or whose values they may have, however indirectly. */
export function findReached(sections: Reading[], declarerOf: Declarer): Reading[] {
  const reached = new Set(sections);
  for (const { references } of reached) {
    for (const { name, reads } of references) {
      const declarer = reads ? declarerOf(name) : undefined;
      if (declarer) reached.add(declarer);
    }
  }
  return [...reached];
}

/**
 * What running some code may change, from its syntax alone: by itself, through an alias or a callback, or in a function
 * of the notebook. It serves for cells that have not run, and for values in which the runtime cannot see a change.
 */
export function findChanges(sections: Reading[], declarerOf: Declarer, { gaveNoResult = false } = {}): Changes {
  const graph = new CallGraph(sections, declarerOf);
  const changed: Place[] = [];
  const assigns = new Set<string>();
  for (const owner of graph.running) {
    const body = indexOf(owner.getSourceFile()).bodies.get(owner);
    for (const target of body?.changes ?? []) changed.push([target, 0]);
    for (const call of body?.calls ?? []) changed.push(...changedBy(call, graph, gaveNoResult));
    for (const variable of body?.assigns ?? []) if (typeof variable === "string") assigns.add(variable);
  }
  // `const next = makeCounter(); next()` changes `next`, by assigning what it closes over.
  for (const owner of graph.running) {
    const variables = indexOf(owner.getSourceFile()).bodies.get(owner)?.assigns ?? [];
    if (variables.every((variable) => typeof variable === "string")) continue;
    for (const { from } of graph.flowsInto(owner)) changed.push([from, 0]);
  }

  const isOuter = (at: unknown): at is string =>
    typeof at === "string" && !sections.some(({ declares }) => declares.has(at));
  const namesAt = (places: Place[]): string[] => [...new Set(origins(places, graph).map(([at]) => at))].filter(isOuter);
  return {
    changes: namesAt(changed),
    assigns: [...assigns].filter(isOuter),
    sharedBy: (name) => namesAt([0, 1, 2, 3].map((depth) => [name, depth])),
  };
}

function changedBy(call: Call, graph: CallGraph, gaveNoResult: boolean): Place[] {
  const isOwn = graph.follow(call);
  const text = calleeText(call);
  const receiver = receiverOf(call);
  const given = [...(call.arguments ?? [])];
  const itself = (nodes: (ts.Node | undefined)[]): Place[] =>
    nodes.flatMap((node): Place[] => (node ? [[node, 0]] : []));
  if (CHANGES_ITS_OBJECT.test(methodOf(call))) return itself([receiver]);
  if (isOwn) return [];
  if (CHANGES_ITS_ARGUMENT.test(text)) return itself([given[0]]);
  // A package's function whose result is dropped, as in `shuffleInPlace(rows)`, is taken to change what it is given.
  const { parent } = ts.isAwaitExpression(call.parent) ? call.parent : call;
  const isLast = parent === resultStatement(call.getSourceFile());
  // So is a cell's last call if it gave nothing, as `job.cancel()` does. For `rows.find(f)`, nothing is an answer.
  const isForEffect = !isLast || (gaveNoResult && !GIVES_AN_ELEMENT.test(methodOf(call)));
  const isDropped = ts.isVoidExpression(parent) || (ts.isExpressionStatement(parent) && isForEffect);
  if (!isDropped || ONLY_SHOWS.test(text)) return [];
  return itself([receiver ?? (mayHaveState(call.expression, graph) ? call.expression : undefined), ...given]);
}

/** A function that a call has made may keep values, as the `set` of `const [get, set] = createSignal(0)` does. */
function mayHaveState(callee: ts.Expression, links: Links): boolean {
  const isFactory = (at: ts.Node | string): boolean =>
    typeof at !== "string" &&
    ts.isCallExpression(at) &&
    !/^(?:import|require|console\b.*)$/.test(at.expression.getText());
  return origins([[callee, 0]], links).some(([at]) => isFactory(at));
}

/** Which functions run, and what they are given. One function has all that any of its calls give it. */
class CallGraph implements Links {
  /** The cell's top level, and then each function as a call of it is found. */
  readonly running: Set<ts.Node>;
  readonly #sections: Reading[];
  readonly #declarerOf: Declarer;
  readonly #given = new Map<Variable | ts.Node, Flow[]>();
  readonly #callees = new Map<Call, ts.Node[]>();
  #reached: Reading[] | undefined;

  constructor(sections: Reading[], declarerOf: Declarer) {
    this.running = new Set(sections.map(({ tree }) => tree));
    this.#sections = sections;
    this.#declarerOf = declarerOf;
  }

  flowsInto(target: Variable | ts.Node): Flow[] {
    const trees =
      typeof target === "string" ? this.#cellsWith(target).map(({ tree }) => tree) : [target.getSourceFile()];
    const written = trees.flatMap((tree) => indexOf(tree).flows.get(target as Variable) ?? []);
    return [...written, ...(this.#given.get(target) ?? [])];
  }

  calleesOf(call: Call): ts.Node[] {
    let callees = this.#callees.get(call);
    if (callees) return callees;
    // Finding them may lead back to this call, as in `f = f()`.
    this.#callees.set(call, []);
    if (!receiverOf(call)) callees = this.#functionsAt(call.expression);
    else {
      this.#reached ??= findReached(this.#sections, this.#declarerOf);
      callees = this.#reached.flatMap(({ tree }) => indexOf(tree).methods.get(methodOf(call)) ?? []);
    }
    this.#callees.set(call, callees);
    return callees;
  }

  /** Notes what a call runs, and says whether it is of the notebook's own code. */
  follow(call: Call): boolean {
    const [receiver, given] = [receiverOf(call), [...(call.arguments ?? [])]];
    const callees = this.calleesOf(call).flatMap((callee) =>
      ts.isClassLike(callee) ? [callee, ...callee.members.filter(ts.isConstructorDeclaration)] : [callee],
    );
    for (const callee of callees) {
      this.#run(callee, (index, isRest) =>
        (isRest ? given.slice(index) : given.slice(index, index + 1)).map((from) => [from, 0]),
      );
      if (ts.isCallExpression(call)) append(this.#given, callee, { from: receiver ?? call.expression, down: 0, up: 0 });
    }
    // A callback gets the elements of what else the call has, as in `rows.forEach(f)` and `each(rows, f)`.
    for (const argument of given.filter((each) => ts.isIdentifier(bare(each)) || ts.isFunctionLike(bare(each)))) {
      const others = [...(receiver ? [receiver] : []), ...given.filter((each) => each !== argument)];
      const elements = others.map((from): [ts.Node, number] => [from, 1]);
      const start = methodOf(call).startsWith("reduce") ? given[1] : undefined;
      for (const callback of this.#functionsAt(argument)) {
        this.#run(callback, (index) => (start && index === 0 ? [[start, 0]] : elements));
      }
    }
    return callees.length > 0;
  }

  #run(owner: ts.Node, valuesAt: (index: number, isRest: boolean) => [from: ts.Node, down: number][]): void {
    this.running.add(owner);
    for (const [index, { name, dotDotDotToken }] of (ts.isFunctionLike(owner) ? owner.parameters : []).entries()) {
      for (const [from, below] of valuesAt(index, dotDotDotToken !== undefined)) {
        for (const [variable, down] of bindingsOf(name)) {
          append(this.#given, variable, { from, down: below + down, up: dotDotDotToken ? 1 : 0 });
        }
      }
    }
  }

  #functionsAt(expression: ts.Node): ts.Node[] {
    return origins([[expression, 0]], this).flatMap(([at, depth]) =>
      typeof at !== "string" && depth === 0 && (ts.isFunctionLike(at) || ts.isClassLike(at)) ? [at] : [],
    );
  }

  #cellsWith(name: string): Reading[] {
    const isOwn = this.#sections.some(({ declares }) => declares.has(name));
    const declarer = isOwn ? undefined : this.#declarerOf(name);
    return declarer ? [...this.#sections, declarer] : this.#sections;
  }
}
