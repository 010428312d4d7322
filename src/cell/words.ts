import { UserError } from "../common/errors.ts";

export interface Expansions {
  home: string;
  env: Record<string, string | undefined>;
}

const PIECE = /'([^']*)'|"((?:\\.|[^"\\])*)"|((?:\\.?|[^\s'"\\])+)|(\s+)|(.)/gs;
const BARE_SPECIAL = /\\([\s'"\\$~])|\$(\w+)|\$\{(\w+)\}/g;
const QUOTED_SPECIAL = /\\(["\\$])|\$(\w+)|\$\{(\w+)\}/g;

/**
 * Splits a command's arguments as a shell does. A backslash before an ordinary character stays, so that Windows paths
 * need no quotes. `~` and `$VAR` are left as they are unless `expansions` is given.
 */
export function splitWords(line: string, expansions?: Expansions): string[] {
  const expand = (text: string, special: RegExp): string =>
    text.replace(special, (whole, escaped?: string, plain?: string, braced?: string) => {
      if (escaped !== undefined || !expansions) return escaped ?? whole;
      const name = plain ?? braced ?? "";
      const value = Object.hasOwn(expansions.env, name) ? expansions.env[name] : undefined;
      if (value === undefined) throw new UserError(`$${name} is not set`, "UsageError");
      return value;
    });

  const words: string[] = [];
  let word: string | undefined;
  for (const [, single, double, bare, space, stray] of line.matchAll(PIECE)) {
    if (stray) throw new UserError(`The quote ${stray} is never closed`, "UsageError");
    if (space) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (expansions && word === undefined && bare && /^~(\/|$)/.test(bare)) {
      word = expansions.home + expand(bare.slice(1), BARE_SPECIAL);
    } else {
      word = (word ?? "") + (single ?? (bare ? expand(bare, BARE_SPECIAL) : expand(double ?? "", QUOTED_SPECIAL)));
    }
  }
  return word === undefined ? words : [...words, word];
}
