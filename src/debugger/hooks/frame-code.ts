/**
 * The code that keeps a frame, as `agent/call-stack.ts` expects it. A closure over a function's variables would move
 * them out of registers, and `eval` is slower still. So a frame is a stretch of one shared array: the number of the
 * current site, and then copies of the variables. A function that can be suspended has an array of its own.
 */
import ts from "typescript";
import { hasModifier } from "../../cell/syntax.ts";
import { RECORD } from "../../common/debug-map.ts";
import { GUARD, MARK, SCRIPT } from "../../common/marks.ts";
import type { Slot } from "./frame-variables.ts";
import type { Owner } from "./sites.ts";

const [STACK, SLOTS, FLAGS, FRAME, VALUE] = ["stack", "slots", "flags", "frame", "value"].map(
  (name) => `$${name}${MARK}`,
);

export function isResumable(owner: Owner): boolean {
  return ts.isSourceFile(owner) || hasModifier(owner, ts.SyntaxKind.AsyncKeyword) || owner.asteriskToken !== undefined;
}

/** `names` are the script's top-level variables, which the agent reaches through accessors. */
export function scriptHead(firstSite: number, names: string[]): string {
  const accessors = names.map(
    (name) => `get ${name}() { return ${name} }, set ${name}(${VALUE}) { ${name} = ${VALUE} }`,
  );
  return [
    `const ${STACK} = ${GUARD}.debug.stack, ${SLOTS} = ${STACK}.slots, ${FRAME} = ${STACK}.start(${firstSite}),`,
    `${FLAGS} = ${GUARD}.debug.open(${FRAME}, ${SCRIPT}.imports, { ${accessors.join(", ")} });`,
  ].join(" ");
}

export const SCRIPT_TAIL = `\n;${STACK}.end(${FRAME});`;

/** What goes around a function's body. */
export function frameAround(owner: Owner, entrySite: number, size: number): [before: string, after: string] {
  const caught = `} catch (${VALUE}) { ${STACK}.threw(${FRAME}, ${VALUE}); throw ${VALUE} }`;
  if (isResumable(owner)) {
    return [`const ${FRAME} = ${STACK}.start(${entrySite}); try {`, `${caught} finally { ${STACK}.end(${FRAME}) }`];
  }
  return [
    `const ${FRAME} = ${STACK}.top; ${STACK}.top = ${FRAME} + ${size + 1}; ${SLOTS}[${FRAME}] = ${entrySite}; try {`,
    `${caught} finally { ${STACK}.top = ${FRAME} }`,
  ];
}

/** These go around an `await` or a `yield`, and around its operand. */
export const [RESUME, SUSPEND] = [`${STACK}.enter(${FRAME}, `, `${STACK}.leave(${FRAME}, `];

function slotOf(owner: Owner, offset: number): string {
  return isResumable(owner) ? `${FRAME}.slots[${offset}]` : `${SLOTS}[${FRAME} + ${offset}]`;
}

/** Expressions that note the site, and store variables that are sure to be there. */
export function mark(owner: Owner, site: number, variables: Slot[] = []): string {
  const stores = variables
    .filter(({ isUnsure }) => !isUnsure)
    .map(({ index, name }) => `${slotOf(owner, index + 1)} = ${name}`);
  const enter = isResumable(owner) ? [`${FRAME}.base >= 0 || ${RESUME}0)`] : [];
  return [...enter, `${slotOf(owner, 0)} = ${site}`, ...stores].join(", ");
}

function store(owner: Owner, { index, name, isUnsure }: Slot): string {
  const slot = slotOf(owner, index + 1);
  return isUnsure ? `try { ${slot} = ${name} } catch { ${slot} = undefined }` : `${slot} = ${name};`;
}

/**
 * The statements before a site. `hit` returns true after each evaluation while paused, so that what was assigned
 * reaches the real variables, and what has changed is stored again.
 */
export function hook(owner: Owner, site: number, flag: number, always: Slot[], visible: Slot[]): string {
  const stores = (variables: Slot[]): string => variables.map((variable) => store(owner, variable)).join(" ");
  const assignments = visible
    .filter(({ isWritable }) => isWritable)
    .map(({ index, name }) => `if (${STACK}.wasSet(${index})) ${name} = ${slotOf(owner, index + 1)};`);
  const check = `if (${FLAGS}[${flag}] === ${RECORD} || !${STACK}.hit(${FRAME})) break;`;
  const armed = `if (${FLAGS}[${flag}] !== 0) for (;;) { ${stores(visible)} ${check} ${assignments.join(" ")} }`;
  return `;${mark(owner, site)}; ${stores(always)} ${armed} `;
}
