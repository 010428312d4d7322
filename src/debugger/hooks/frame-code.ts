/**
 * The code that keeps a frame, as `agent/call-stack.ts` expects it. A closure over a function's variables would move
 * them out of registers, and `eval` is slower still. So a frame is a stretch of one shared array: the number of the
 * current site, and then copies of the variables. A function that can be suspended has an array of its own.
 */
import ts from "typescript";
import { hasModifier } from "../../cell/syntax.ts";
import { CHECK, OFF, RECORD } from "../debug-map.ts";
import { GUARD, SUFFIX, SCRIPT } from "../../common/compiled-code.ts";
import type { Slot } from "./frame-variables.ts";
import type { PlannedSite } from "./plan-sites.ts";
import type { Owner } from "./sites.ts";

const [STACK, FRAME, VALUE] = ["stack", "frame", "value"].map((name) => `$${name}${SUFFIX}`);

/** Each site's flag is a variable, which is cheaper to read than an item or a property. */
const flagOf = (index: number): string => `$flag${index}${SUFFIX}`;

function isResumable(owner: Owner): boolean {
  return ts.isSourceFile(owner) || hasModifier(owner, ts.SyntaxKind.AsyncKeyword) || owner.asteriskToken !== undefined;
}

/** `names` are the script's top-level variables. The agent reaches them, and the flags, through closures. */
export function scriptHead(firstSite: number, sites: number, names: string[]): string {
  const accessors = names.map(
    (name) => `get ${name}() { return ${name} }, set ${name}(${VALUE}) { ${name} = ${VALUE} }`,
  );
  const flags = Array.from({ length: sites }, (_, index) => flagOf(index));
  const setFlags = `(${VALUE}) => { ${flags.map((flag, index) => `${flag} = ${VALUE}[${index}];`).join(" ")} }`;
  return [
    `var ${STACK} = ${GUARD}.debug.stack, ${FRAME} = ${STACK}.start(${firstSite}), ${flags.join(", ")};`,
    `${GUARD}.debug.open(${FRAME}, { imports: ${SCRIPT}.imports, own: { ${accessors.join(", ")} }, setFlags: ${setFlags} });`,
  ].join(" ");
}

export const SCRIPT_TAIL = `\n;${STACK}.end(${FRAME});`;

/** What goes around a function's body. One that is all inert takes its room on the stack only while it is paused. */
export function frameAround(
  owner: Owner,
  entrySite: number,
  size: number,
  isInert: boolean,
): [before: string, after: string] {
  const caught = `} catch (${VALUE}) { ${STACK}.threw(${FRAME}, ${VALUE}); throw ${VALUE} }`;
  if (isResumable(owner)) {
    return [`const ${FRAME} = ${STACK}.start(${entrySite}); try {`, `${caught} finally { ${STACK}.end(${FRAME}) }`];
  }
  if (isInert) return [`const ${FRAME} = ${STACK}.top;`, ""];
  return [
    `const ${FRAME} = ${STACK}.top; ${STACK}.top = ${FRAME} + ${size + 1}; ${STACK}.slots[${FRAME}] = ${entrySite}; try {`,
    `${caught} finally { ${STACK}.top = ${FRAME} }`,
  ];
}

/** These go around an `await` or a `yield`, and around its operand. */
export const [RESUME, SUSPEND] = [`${STACK}.enter(${FRAME}, `, `${STACK}.leave(${FRAME}, `];

function slotOf(owner: Owner, offset: number): string {
  return isResumable(owner) ? `${FRAME}.slots[${offset}]` : `${STACK}.slots[${FRAME} + ${offset}]`;
}

/** An expression that notes the site, and stores those variables that are sure to be there. */
export function setSite(owner: Owner, site: number, variables: Slot[] = []): string {
  const stores = variables
    .filter(({ isUnsure }) => !isUnsure)
    .map(({ index, name }) => `${slotOf(owner, index + 1)} = ${name}`);
  return [`${slotOf(owner, 0)} = ${site}`, ...stores].join(", ");
}

function store(owner: Owner, { index, name, isUnsure }: Slot): string {
  const slot = slotOf(owner, index + 1);
  return isUnsure ? `try { ${slot} = ${name} } catch { ${slot} = undefined }` : `${slot} = ${name};`;
}

function accessorOf({ name, isWritable }: Slot): string {
  return isWritable ? `(...${VALUE}) => ${VALUE}.length > 0 ? ${name} = ${VALUE}[0] : ${name}` : `() => ${name}`;
}

/**
 * The statements before a site. `hit` returns true after each evaluation while paused, so that what was assigned
 * reaches the real variables, and what has changed is stored again.
 */
export function hook(
  { owner, visible, stores, mayHaveResumed, hasAccessors, isInert }: PlannedSite,
  site: number,
  flag: number,
): string {
  const resume = mayHaveResumed && isResumable(owner) ? `;${FRAME}.base >= 0 || ${RESUME}0);` : ";";
  if (hasAccessors) {
    const accessors = stores.map((each) => `${slotOf(owner, each.index + 1)} = ${accessorOf(each)};`).join(" ");
    return `${resume} ${setSite(owner, site)}; ${accessors} while (${flagOf(flag)} === ${CHECK} && ${STACK}.hit(${FRAME})); `;
  }
  const storeAll = (variables: Slot[]): string =>
    `${setSite(owner, site)}; ${variables.map((each) => store(owner, each)).join(" ")}`;
  const assignments = visible
    .filter(({ isWritable }) => isWritable)
    .map(({ index, name }) => `if (${STACK}.wasSet(${index})) ${name} = ${slotOf(owner, index + 1)};`);
  const check = `if (${flagOf(flag)} === ${RECORD} || !${STACK}.hit(${FRAME})) break;`;
  return [
    resume,
    isInert ? "" : storeAll(stores),
    `if (${flagOf(flag)} !== ${OFF}) for (;;) { ${storeAll(visible)} ${check} ${assignments.join(" ")} } `,
  ].join(" ");
}
