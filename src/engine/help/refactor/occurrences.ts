import ts from "typescript";
import { nameNodeOf } from "../../../cell/declarations.ts";
import type { CommandLine } from "../../../cell/split.ts";
import { hasModifier, walk } from "../../../cell/syntax.ts";
import { type Binding, bindingFor, type BoundCell, type Meanings, meaningsOf } from "../../../checker/bind.ts";
import type { CellRange } from "../../../common/refactoring.ts";
import type { Section } from "../../../state/model.ts";
import type { ReadCell } from "../../document/document-model.ts";
import { CellTrees, spellings } from "./cell-trees.ts";
import { examineSection, type Inquiry } from "./inquiry.ts";
import { isName, type Name, NameRoles, type Role } from "./name-roles.ts";

export interface Occurrence extends CellRange, Omit<Role, "symbols"> {
  /** The declarations that it stands for. */
  keys: string[];
  isDeclaration: boolean;
  isMember: boolean;
  /** Whether it is declared in a package, a file, the language or only the kernel, or stands for a global. */
  isForeign: boolean;
  /** Whether other files could name it, if this code is a module. */
  isExported?: boolean;
}

const MEMBER = ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember;

/** All places that spell one name, sorted into groups that mean one thing and can only be renamed together. */
export class Occurrences {
  readonly all: Occurrence[] = [];
  readonly #inquiry: Inquiry;
  readonly #name: string;
  readonly #trees: CellTrees;
  readonly #links = new Map<string, Set<string>>();
  /** What the name means at the top level, by the cell that has been reached. */
  #meanings: Meanings = {};
  /** Uses in functions so far. They will see each later declaration of the name too. */
  #live: string[] = [];
  readonly #values = new Map<string, [ReadCell, Section]>();

  private constructor(inquiry: Inquiry, cells: ReadCell[], name: string) {
    this.#inquiry = inquiry;
    this.#name = name;
    this.#trees = new CellTrees(cells);
  }

  static async of(inquiry: Inquiry, cells: ReadCell[], name: string): Promise<Occurrences> {
    const found = new Occurrences(inquiry, cells, name);
    for (const cell of cells) await found.#takeCell(cell);
    return found;
  }

  groupOf(first: Occurrence): Occurrence[] {
    const keys = new Set(first.keys);
    for (const key of keys) for (const linked of this.#links.get(key) ?? []) keys.add(linked);
    return this.all.filter((each) => each === first || each.keys.some((key) => keys.has(key)));
  }

  async #takeCell(cell: ReadCell): Promise<void> {
    const count = this.all.length;
    for (const { line, effect } of cell.effects) {
      if (effect.kind === "reset") [this.#meanings, this.#live] = [{}, []];
      if (effect.kind !== "remove" || !effect.names.includes(this.#name)) continue;
      this.#addWords(cell, line, [this.#meanings.value, this.#meanings.type]);
      this.#meanings = {};
    }
    for (const section of cell.sections) {
      const { written, role } = section;
      if (role === "memorized") for (const name of written.bindings.keys()) this.#values.set(name, [cell, section]);
      if (!written.text.includes(this.#name)) continue;
      if (role === "memorized") this.#declare(section);
      const found = await examineSection(this.#inquiry, cell, section, (types) => this.#inCode(cell, section, types));
      for (const occurrence of found) this.#add(occurrence);
    }
    for (const line of cell.commands) {
      if (line.name === "%exec") await this.#addCalled(cell, line);
      if (line.name === "%init") this.#live.push(...this.#addWords(cell, line, [this.#meanings.value]));
    }
    for (const each of this.all.splice(count).sort((a, b) => a.start - b.start)) this.all.push(each);
  }

  #declare({ written, unchanged }: Section): void {
    // A class that is declared again just as it was stays the same class.
    for (const { name, declared } of unchanged) {
      const [again, earlier] = [written.declares.get(name), spellings(declared, this.#name)];
      for (const [index, node] of (again ? spellings(again, this.#name) : []).entries()) {
        this.#link([node, earlier[index] ?? node].map((each) => this.#keyOf(each)));
      }
    }
    const own = written.bindings.get(this.#name);
    if (!own) return;
    const earlier = this.#meanings.value;
    // `var total` keeps the value of an earlier `var total`.
    if (own.kind === "var" && earlier?.kind === "var") this.#link(this.#keysOf([own, earlier]));
    if (own.spaces.includes("value") && this.#live.length > 0) this.#link([...this.#keysOf([own]), ...this.#live]);
    this.#meanings = meaningsOf(own, this.#meanings);
  }

  #inCode({ id }: ReadCell, { written, role }: Section, types: ts.TypeChecker): Occurrence[] {
    const roles = new NameRoles(types);
    const references = new Map<ts.Node, BoundCell["references"][number]>(
      written.references.map((reference) => [reference.node, reference]),
    );
    return namesIn(written.tree, this.#name).flatMap((node) =>
      roles.of(node).map(({ symbols, before, after }, index): Occurrence => {
        const quote = ts.isStringLiteralLike(node) ? 1 : 0;
        const start = written.code.toOriginal(node.getStart()) + quote;
        const range = { cell: id, start, end: start + node.getWidth() - 2 * quote };
        const occurrence = { ...range, before, after, ...this.#standingFor(symbols, node) };
        const reference = index === 0 ? references.get(node) : undefined;
        if (!reference || reference.timing === "now" || role === "page") return occurrence;

        const binding = bindingFor(written, reference);
        const isLocal = role === "local" && binding?.cell === written;
        // With no declaration yet, it waits for that of a later cell.
        if (occurrence.keys.length === 0) occurrence.keys.push("undeclared");
        if (!isLocal && !occurrence.isForeign) this.#live.push(...occurrence.keys);
        return occurrence;
      }),
    );
  }

  #standingFor(symbols: Role["symbols"], node?: ts.Node): Omit<Occurrence, keyof CellRange> {
    const names = symbols
      .flatMap((symbol) => symbol?.declarations ?? [])
      .flatMap((declaration) => ts.getNameOfDeclaration(declaration) ?? []);
    const isAmbient = ({ parent }: ts.Node): boolean =>
      (ts.isVariableDeclaration(parent) || ts.isFunctionDeclaration(parent) || ts.isClassDeclaration(parent)) &&
      (ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Ambient) !== 0;
    return {
      keys: names.map((name) => this.#keyOf(name)),
      isDeclaration: names.some((name) => name === node),
      isMember: symbols.some((symbol) => symbol && symbol.flags & MEMBER) && !(node && ts.isParameter(node.parent)),
      isExported: names.some(isExported),
      isForeign: names.some((name) => !this.#trees.placeOf(name) || isAmbient(name)),
    };
  }

  /** For `%exec main` and `%exec app.start`. */
  async #addCalled(cell: ReadCell, line: CommandLine): Promise<void> {
    const path = /^["']?([^\s"']+)/.exec(line.argument)?.[1] ?? "";
    const [head = "", ...members] = path.split(".");
    const local = cell.sections.find(({ role, written }) => role === "local" && written.bindings.has(head));
    const owner: [ReadCell, Section] | undefined = local ? [cell, local] : this.#values.get(head);
    if (!owner || ![head, ...members].includes(this.#name)) return;
    const symbols = await examineSection(this.#inquiry, ...owner, (types, { bindings }) => {
      let symbol = bindings.get(head)?.symbol;
      return [symbol, ...members.map((name) => (symbol = symbol && types.getTypeOfSymbol(symbol).getProperty(name)))];
    });
    let start = cell.text.indexOf(path, line.start + line.name.length);
    for (const [index, name] of [head, ...members].entries()) {
      const end = start + name.length;
      if (name === this.#name) this.#add({ cell: cell.id, start, end, ...this.#standingFor([symbols[index]]) });
      start = end + 1;
    }
  }

  /** For a command that takes names. Gives the keys that they stand for. */
  #addWords({ id, text }: ReadCell, line: CommandLine, bindings: (Binding | undefined)[]): string[] {
    const from = line.start + line.name.length;
    const words = [...text.slice(from, line.end).matchAll(/[^\s"'\\]+/g)].filter(([word]) => word === this.#name);
    const keys = words.length > 0 ? this.#keysOf(bindings) : [];
    for (const { index } of words) {
      const range = { cell: id, start: from + index, end: from + index + this.#name.length };
      this.#add({ ...range, keys, isDeclaration: false, isMember: false, isForeign: false });
    }
    return keys;
  }

  #add(occurrence: Occurrence): void {
    this.all.push(occurrence);
    this.#link(occurrence.keys);
  }

  #link([first = "", ...others]: string[]): void {
    for (const other of others) {
      this.#links.set(first, (this.#links.get(first) ?? new Set<string>()).add(other));
      this.#links.set(other, (this.#links.get(other) ?? new Set<string>()).add(first));
    }
  }

  #keysOf(bindings: (Binding | undefined)[]): string[] {
    return bindings.flatMap((binding) => nameNodeOf(binding) ?? []).map((name) => this.#keyOf(name));
  }

  /** By position and not by symbol, since cells with other settings have other checkers. */
  #keyOf(name: ts.Node): string {
    const place = this.#trees.placeOf(name);
    return place ? `${place.offset} of cell ${place.cell}` : `${name.pos} of ${name.getSourceFile().fileName}`;
  }
}

function isExported(name: ts.Node): boolean {
  const isLocal = ts.isParameter(name.parent) && !ts.isParameterPropertyDeclaration(name.parent, name.parent.parent);
  const statement = ts.findAncestor(name, ts.isStatement);
  return !isLocal && statement !== undefined && hasModifier(statement, ts.SyntaxKind.ExportKeyword);
}

/** Also those in documentation, such as after `@param`. */
function namesIn(tree: ts.SourceFile, text: string): Name[] {
  const found: Name[] = [];
  const visit = (node: ts.Node & { jsDoc?: ts.Node[] }): void => {
    if (isName(node) && node.text === text) found.push(node);
    for (const comment of node.jsDoc ?? []) walk(comment, visit);
  };
  walk(tree, visit);
  return found;
}
