import type { ObjectGroup, ObjectReport, ObjectWatch } from "../../common/contract.ts";
import {
  type Contents,
  contentsOf,
  formOf,
  hasOnlyFilledIn,
  identityOf,
  type Inspection,
  isIterator,
  isObject,
  isPackaged,
  isSameParts,
  mix,
} from "./contents.ts";
import { noteShape } from "./class-shapes.ts";

/** How many keys and values one cell has looked at for it, before it runs and again after. */
const BUDGET = 40_000;
const LEAST_BUDGET = 1000;

/** The group that each object is in: that of the cell and name under which it was first seen. */
const groups = new WeakMap<object, string>();

interface Seen extends Contents {
  object: object;
  group: string;
  /** What it was reached through. */
  holder: Seen | undefined;
}

interface Watched extends Seen {
  form: unknown[];
}

/** Finds which objects a cell has changed in place, and which others the ones that it made hold. */
export class Watcher {
  readonly #watch: ObjectWatch;
  readonly #valueOf: (name: string) => unknown;
  readonly #inspection: Inspection;
  /** An object of any other group came by a way that the notebook does not see, as from a package. It changes hands. */
  readonly #known: Set<string>;
  readonly #seen = new Map<object, Watched>();
  readonly #unseen = new Set<string>();
  readonly #usedUp = new Set<string>();

  /** Takes in what the cell can reach, before it runs. */
  constructor(watch: ObjectWatch, valueOf: (name: string) => unknown, isProxy: Inspection["isProxy"]) {
    this.#watch = watch;
    this.#valueOf = valueOf;
    this.#known = new Set(watch.groups);
    this.#inspection = { isProxy, isOwn: (prototype) => groups.has(prototype) };
    const roots = watch.read.map(([name, group]) => [valueOf(name), group] as const);
    const budget = budgetFor(roots);
    for (const [root, group] of roots) {
      if (!isObject(root)) continue;
      if (isIterator(root, this.#inspection)) this.#usedUp.add(group);
      const keep = (seen: Seen): void => {
        if (typeof seen.object === "function" && seen.object !== root) return;
        this.#seen.set(seen.object, Object.assign(seen, { form: formOf(seen.object, this.#inspection) }));
      };
      if (!this.#walk(root, group, budget, keep, (object) => !this.#seen.has(object))) this.#unseen.add(group);
    }
  }

  /** `names` are the variables that it has declared or assigned. */
  finish(names: string[]): ObjectReport {
    const changed = new Map([...this.#usedUp].map((key) => [key, createGroup(key)]));
    const altered = [...this.#seen.values()].filter((seen) => this.#hasChanged(seen));
    let budget = BUDGET;
    for (const { object, group } of altered) {
      const report = changed.get(group) ?? createGroup(group);
      changed.set(group, report);
      if (budget > 0) budget -= this.#adopt(object, report, budget, (other) => !this.#seen.has(other));
      else report.isHidden = true;
    }

    for (const name of this.#watch.classes) noteShape(this.#valueOf(name));
    const made: ObjectGroup[] = [];
    const roots = names.map((name) => [this.#valueOf(name), name] as const);
    const share = budgetFor(roots);
    const values = roots.map(([value, name]): ObjectReport["values"][number] => {
      if (!isObject(value)) return { name, fingerprint: mix(mix(0, typeof value), value) };
      const [key, owner] = [this.#watch.prefix + name, groups.get(identityOf(value))];
      if (owner !== undefined && owner !== key && this.#known.has(owner)) return { name, group: owner, fingerprint: 0 };
      const report = { ...createGroup(key), isKept: owner === key };
      this.#adopt(value, report, share, () => true);
      this.#known.add(key);
      made.push(report);
      return { name, group: key, fingerprint: report.fingerprint };
    });
    return { values, made, changed: [...changed.values()], unseen: [...this.#unseen] };
  }

  #hasChanged(seen: Watched): boolean {
    const { object, parts, form } = seen;
    if (!isSameParts(form, formOf(object, this.#inspection))) return true;
    if (isSameParts(parts, contentsOf(object, this.#inspection).parts)) return false;
    for (let outer: Seen | undefined = seen; outer; outer = outer.holder) {
      if (isPackaged(outer.object, this.#inspection)) return !hasOnlyFilledIn(object, parts, this.#inspection);
    }
    return true;
  }

  /** Puts into a group what it holds that no other has, and gives the number of parts that it looked at. */
  #adopt(root: object, report: ObjectGroup, budget: number, isNew: (object: object) => boolean): number {
    let count = 0;
    const enters = (object: object): boolean => {
      const owner = groups.get(identityOf(object));
      if (owner === undefined || owner === report.key || !this.#known.has(owner)) return isNew(object);
      if (!report.holds.includes(owner)) report.holds.push(owner);
      return false;
    };
    const visit = ({ object, parts, isHidden }: Seen): void => {
      count += parts.length;
      report.isHidden ||= isHidden;
      report.hasCode ||= typeof object === "function";
      for (const part of parts) report.fingerprint = mix(report.fingerprint, part);
    };
    if (!this.#walk(root, report.key, budget, visit, enters)) report.isHidden = true;
    return count;
  }

  /** Nearest first. Says whether the budget was enough. */
  #walk(
    root: object,
    group: string,
    budget: number,
    visit: (seen: Seen) => void,
    enters: (object: object) => boolean,
  ): boolean {
    const found = new Map<object, Seen | undefined>([[root, undefined]]);
    for (const [object, holder] of found) {
      if (budget < 0) return false;
      const [identity, owner] = [identityOf(object), groups.get(identityOf(object))];
      const own = owner !== undefined && this.#known.has(owner) ? owner : (holder?.group ?? group);
      if (own !== owner) groups.set(identity, own);
      // A function within a value is mostly a package's, and leads on to all of that package.
      const isLeaf = typeof object === "function" && object !== root;
      const { parts, isHidden } = isLeaf ? { parts: [], isHidden: false } : contentsOf(object, this.#inspection);
      budget -= parts.length + 1;
      const seen = { object, parts, isHidden, group: own, holder };
      visit(seen);
      for (const part of parts) if (isObject(part) && !found.has(part) && enters(part)) found.set(part, seen);
    }
    return true;
  }
}

function createGroup(key: string): ObjectGroup {
  return { key, holds: [], fingerprint: 0, isHidden: false, hasCode: false, isKept: false };
}

function budgetFor(roots: (readonly [unknown, string])[]): number {
  const count = roots.filter(([value]) => typeof value === "object").length;
  return Math.max(LEAST_BUDGET, BUDGET / Math.max(1, count));
}
