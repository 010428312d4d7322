import { importOf } from "../../cell/declarations.ts";
import type { ObjectGroup, ObjectReport } from "../../common/contract.ts";
import type { Observed, PastEntry } from "../../stale/history.ts";
import { isObjects, type Key, nameOf } from "../../stale/keys.ts";
import type { Lookup } from "../../stale/ledger.ts";
import type { Outline } from "../../stale/outline.ts";
import type { Version } from "../../state/model.ts";
import { declarationWrites, isCode } from "./cell-trail.ts";

/** What is known of a run once it is over. */
export interface Observations {
  outline: Outline;
  /** All that it read, and how those things stood before it. */
  inputs: Key[];
  before: Lookup<PastEntry>;
  reports: ObjectReport[];
  declared: { fresh: Version[]; restated: Version[] };
  /** The variables of other cells that it gave new values. */
  assigned: string[];
  /** The groups that its syntax says it may have changed, of those in which the runtime might not see it. */
  suspects: Key[];
  filesOf(specifier: string): Key[];
}

/** What a run has done to names, variables and objects. */
export function observedWrites(observations: Observations): Observed[] {
  const { outline, reports, declared, assigned, filesOf } = observations;
  const values = new Map(reports.flatMap((report) => report.values.map((value) => [value.name, value])));
  const versions = new Map([...declared.fresh, ...declared.restated].map((version) => [version.name, version]));
  const restated = new Set(declared.restated);

  const ofNames = outline.names.flatMap((outlined): Observed[] => {
    const version = versions.get(outlined.declared.name);
    if (!version) return [];
    const { group, fingerprint } = values.get(version.name) ?? {};
    const files = filesOf(importOf(outlined.declared)?.specifier ?? "");
    const writes = declarationWrites(outlined, version.declared, group as Key | undefined, files);
    return writes.map((write) => ({ ...write, fingerprint, isRestated: restated.has(version) }));
  });
  const ofVariables = [...new Set([...assigned, ...outline.overwrites])].flatMap((name): Observed[] => {
    const [key, value] = [`variable ${name}` as const, values.get(name)];
    const earlier = observations.before(key);
    if (!earlier || versions.has(name)) return [];
    const held = value?.group ? [value.group as Key] : [];
    const isRestated = !assigned.includes(name);
    return [
      { key, how: "assigned", reaches: value ? held : earlier.reaches, fingerprint: value?.fingerprint, isRestated },
    ];
  });
  return [...objectWrites(observations), ...ofNames, ...ofVariables];
}

function objectWrites({ outline, inputs, before, reports, suspects }: Observations): Observed[] {
  const read = inputs.filter(isObjects);
  const natureOf = (key: Key): Observed["nature"] => before(key)?.nature;
  /** What the runtime could not see, it may hold all the same: anything that the cell read. */
  const reachesOf = ({ holds, isHidden, hasCode }: Pick<ObjectGroup, "holds" | "isHidden" | "hasCode">): Key[] => [
    ...(holds as Key[]),
    ...read.filter((key) => hasCode || (isHidden ? natureOf(key) !== "code" : natureOf(key) === "hidden")),
    ...(hasCode ? outline.uses : []),
  ];
  const tidy = (key: Key, reaches: Key[]): Key[] => [...new Set(reaches)].filter((other) => other !== key);

  const names = new Map(outline.names.map((each) => [each.declared.name, each]));
  const groupOf = new Map(reports.flatMap(({ values }) => values.map(({ name, group }) => [name, group as Key])));
  const made = reports
    .flatMap((report) => report.made)
    .map((group): Observed => {
      const key = group.key as Key;
      const outlined = names.get(nameOf(key));
      const common = {
        key,
        how: "declared",
        fingerprint: group.fingerprint,
        isRestated: group.isKept,
        basis: outlined?.basis,
      } as const;
      if (outlined && isCode(outlined)) {
        return { ...common, nature: "code", reaches: tidy(key, [...(group.holds as Key[]), ...outlined.uses]) };
      }
      // A module's functions are not the notebook's, and hold nothing of it.
      if (outlined?.declared.kind === "import") {
        return { ...common, nature: group.isHidden ? "hidden" : "plain", reaches: [] };
      }
      if (!group.isHidden && !group.hasCode) {
        return { ...common, nature: "plain", reaches: tidy(key, reachesOf(group)) };
      }
      // In `const state = {}, view = new Proxy(state, {})`, it holds what its own cell has made.
      const siblings = outlined?.madeWith.flatMap((name) => groupOf.get(name) ?? []) ?? [];
      return { ...common, nature: "hidden", reaches: tidy(key, [...reachesOf(group), ...siblings]) };
    });

  const unseen = suspects.map((key) => ({ key, holds: [], isHidden: true, hasCode: false, fingerprint: undefined }));
  const groups = new Map(
    [...unseen, ...reports.flatMap((report) => report.changed)].map((group) => [group.key as Key, group]),
  );
  const changed = [...groups].flatMap(([key, group]): Observed[] => {
    const earlier = before(key);
    if (!earlier || made.some((write) => write.key === key)) return [];
    // After `emitter.on("tick", () => rate)`, the emitter holds a function that reads `rate`, where the runtime cannot
    // see it.
    const uses = group.isHidden ? outline.uses : [];
    const nature = earlier.nature === "plain" && (group.isHidden || group.hasCode) ? "hidden" : earlier.nature;
    const reaches = tidy(key, [...earlier.reaches, ...reachesOf(group), ...uses]);
    return [{ key, how: "changed", reaches, nature, fingerprint: group.fingerprint }];
  });
  return [...changed, ...made];
}
