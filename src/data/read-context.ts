import type { ColumnType, DataOptions } from "./data-options.ts";
import type { Work } from "./work.ts";

/** A fault in the data, or in the options for it. */
export class DataError extends Error {
  override name = "DataError";
}

/** What is being read, and how. */
export interface ReadContext {
  label: string;
  /** Whether its options are import attributes, and not a function's argument. */
  isImport: boolean;
  options: DataOptions;
  warn(text: string): void;
}

/** For a way of reading that may fail, in which case its warnings do not count. */
export function* withWarningsHeld<T>(context: ReadContext, read: (trial: ReadContext) => Work<T>): Work<T> {
  const warnings: string[] = [];
  const result = yield* read({ ...context, warn: (text) => void warnings.push(text) });
  for (const warning of warnings) context.warn(warning);
  return result;
}

/** How the user would give an option. */
export function spellOption({ isImport }: ReadContext, name: string, value: string | number | boolean): string {
  return isImport ? `with { ${name}: ${JSON.stringify(String(value))} }` : `{ ${name}: ${JSON.stringify(value)} }`;
}

export function spellColumnType(context: ReadContext, column: string, type: ColumnType): string {
  return context.isImport
    ? spellOption(context, JSON.stringify(`column:${column}`), type)
    : `{ columns: ${spellOption(context, JSON.stringify(column), type)} }`;
}

export function givenType({ options: { columns = {} } }: ReadContext, column: string): ColumnType | undefined {
  return Object.hasOwn(columns, column) ? columns[column] : undefined;
}

export function checkColumnNames({ label, options }: ReadContext, names: string[]): void {
  const unknown = Object.keys(options.columns ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined) throw new DataError(`${label} has no column "${unknown}". It has: ${spellNames(names)}`);
}

export function spellNames(names: string[]): string {
  return names.map((name) => JSON.stringify(name)).join(", ");
}
