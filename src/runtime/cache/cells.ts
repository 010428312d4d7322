import type { CachedCell } from "../../common/contract.ts";
import { warn } from "../session/api-session.ts";
import { ScriptVariables, valueOf } from "../execution/variables.ts";
import { readEntry, writeEntry } from "./entries.ts";
import { Unstorable } from "./survey.ts";

const STORE = "%%cache";

export async function restoreCell({ key, variables }: CachedCell): Promise<boolean> {
  const found = await readEntry(
    { store: STORE, key },
    () => true,
    (values) => values as Record<string, unknown>,
  );
  const definitions = new ScriptVariables();
  for (const { name, writable } of found ? variables : []) definitions.define(name, found?.value[name], writable);
  return found !== undefined;
}

export async function storeCell({ key, variables }: CachedCell): Promise<void> {
  try {
    await writeEntry({ store: STORE, key }, Object.fromEntries(variables.map(({ name }) => [name, valueOf(name)])), "");
  } catch (error) {
    if (!(error instanceof Unstorable)) throw error;
    warn(`This cell ran, but is not cached: ${error.message}. Declare that in another cell.`);
  }
}
