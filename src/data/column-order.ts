/** An object lists keys like `2019` first, whatever order they were added in. So a file's order is kept here. */
const orders = new Map<string, string[]>();

export function noteColumnOrder(names: string[]): void {
  if (!names.some((name) => /^\d+$/.test(name))) return;
  const key = JSON.stringify(names);
  orders.delete(key);
  orders.set(key, names);
}

/** Orders the keys of rows that have all of a file's columns, as copies of its rows do too. The newest file counts. */
export function inFileOrder(keys: Set<string>): string[] {
  const fitting = [...orders.values()].reverse().filter((names) => names.every((name) => keys.has(name)));
  const [fullest = []] = fitting.sort((a, b) => b.length - a.length);
  return [...new Set([...fullest, ...keys])];
}
