/** For true and for false. Spreadsheets write them in the language of their menus. */
const SPELLINGS = [
  ["true", "false"],
  ["yes", "no"],
  ["t", "f"],
  ["y", "n"],
  ["on", "off"],
  ["ja", "nein"],
  ["oui", "non"],
  ["wahr", "falsch"],
  ["vrai", "faux"],
  ["verdadero", "falso"],
  ["verdadeiro", "falso"],
  ["vero", "falso"],
  ["waar", "onwaar"],
];

/** 1, 0, or NaN for a cell that is neither. */
export type BooleanReader = (cell: string) => number;

/** A reader for each pair of words that has this one. */
export function booleanReadersFor(word: string): BooleanReader[] {
  return SPELLINGS.filter((pair) => pair.includes(word.toLowerCase())).map(readerOf);
}

/** For a column that is said to have booleans. */
export function forceBoolean(cell: string): number {
  const word = cell.toLowerCase();
  return readerOf([...SPELLINGS, ["1", "0"]].find((pair) => pair.includes(word)) ?? [])(word);
}

/** Whether a column with no other value than this one is still of booleans: `F` may be a sex, and `NO` Norway. */
export function isPlainlyBoolean(word: string): boolean {
  return word.length > 3 || /^(?:[Yy]es|YES|[Nn]o)$/.test(word);
}

function readerOf([yes, no]: string[]): BooleanReader {
  return (cell) => {
    const word = cell === yes || cell === no ? cell : cell.toLowerCase();
    if (word === yes) return 1;
    return word === no ? 0 : NaN;
  };
}
