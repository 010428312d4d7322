import { importOf, isCodeOnly, isMutable } from "../../cell/declarations.ts";
import { isPath } from "../../modules/specifiers.ts";
import type { Key } from "../../stale/keys.ts";
import type { Reader, Write } from "../../stale/ledger.ts";
import type { Outline, OutlinedName } from "../../stale/outline.ts";
import type { Effect } from "../commands/effects.ts";

export const SETTINGS = {
  typecheck: "setting typecheck",
  options: "setting options",
  directory: "setting directory",
  autoget: "setting autoget",
} as const satisfies Record<string, Key>;

/** What a cell reads and writes, by its commands and its code's outline. The same for a run and for a forecast. */
export function trailOf(
  effects: Effect[],
  outline: Outline,
  { hasCode, specifiers }: { hasCode: boolean; specifiers: string[] },
): Reader & { writes: Write[] } {
  const reads = new Set(outline.reads);
  const mentions = new Set(outline.mentions);
  const own = new Map(outline.own);
  const writes = new Map<Key, Write>();
  const write = (key: Key, text: string | undefined, isAddedTo = false): void => {
    const earlier = writes.get(key)?.basis;
    if (isAddedTo && !own.has(key)) reads.add(key);
    if (!reads.has(key)) own.set(key, []);
    const basis =
      text === undefined ? undefined : { text: (earlier?.text ?? "") + text, reads: reads.has(key) ? [key] : [] };
    writes.set(key, { key, how: "declared", reaches: [], basis });
  };
  for (const effect of effects) {
    if (effect.kind === "typecheck") write(SETTINGS.typecheck, effect.mode);
    else if (effect.kind === "autoget") write(SETTINGS.autoget, String(effect.isOn));
    else if (effect.kind === "options") write(SETTINGS.options, JSON.stringify(effect.options), true);
    else if (effect.kind === "directory") write(SETTINGS.directory, effect.path, effect.isRelative);
    else if (effect.kind === "env") write("global process", `${effect.name}=${effect.value}`, true);
    else if (effect.kind === "args") write("global args", JSON.stringify(effect.args));
    else if (effect.kind === "write") write(`file ${effect.path}`, effect.text, effect.appends);
    else if (effect.kind === "shell") reads.add("global process");
    else if (effect.kind === "call" && !outline.names.some(({ declared }) => declared.name === effect.name)) {
      reads.add(`value ${effect.name}`);
    }
    if (effect.kind === "write" || effect.kind === "shell") reads.add(SETTINGS.directory);
    for (const name of effect.kind === "remove" ? effect.names : []) {
      for (const key of [`value ${name}`, `type ${name}`] as const) {
        mentions.add(key);
        writes.set(key, { key, how: "removed", reaches: [] });
      }
    }
  }
  if (hasCode) reads.add(SETTINGS.options);
  if (specifiers.some(isPath)) reads.add(SETTINGS.directory);
  return { reads: [...reads], mentions: [...mentions], own, writes: [...writes.values()] };
}

/** For what a cell puts into the host's globals. `isDeclared` tells the notebook's own names. */
export function globalWrites({ globals, names }: Outline, isDeclared: (name: string) => boolean): Write[] {
  const isOwn = (name: string): boolean => names.some(({ declared }) => declared.name === name);
  return globals
    .filter((name) => !isOwn(name) && !isDeclared(name))
    .map((name) => ({ key: `global ${name}`, how: "declared", reaches: [] }));
}

/** A declaration's own keys. `objects` is the group of its value, if that is an object, and `files` those of an import. */
export function declarationWrites(
  { declared, basis: given }: OutlinedName,
  { spaces, hasValue }: Pick<OutlinedName["declared"], "spaces" | "hasValue">,
  objects: Key | undefined,
  files: Key[] = [],
): Write[] {
  const variable: Key = `variable ${declared.name}`;
  const held = objects ? [objects] : [];
  const ofValue = isMutable(declared) ? [variable] : held;
  const basis = given && (files.length > 0 ? { ...given, reads: [...given.reads, ...files] } : given);
  const writes = spaces.map((space): Write => {
    const reaches = space === "value" && hasValue ? ofValue : [];
    return { key: `${space} ${declared.name}`, how: "declared", reaches: [...reaches, ...files], basis };
  });
  return isMutable(declared) ? [...writes, { key: variable, how: "declared", reaches: held }] : writes;
}

/** Whether a name's value is watched. What comes from a package is the package's own affair. */
export function mayHaveObjects({ declared }: OutlinedName): boolean {
  return declared.hasValue && (declared.kind !== "import" || isPath(importOf(declared)?.specifier ?? ""));
}

export function isCode({ declared }: OutlinedName): boolean {
  return declared.kind !== "import" && isCodeOnly(declared);
}
