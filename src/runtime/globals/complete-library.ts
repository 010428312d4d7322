import { engineHas, SUPPLIED } from "../../common/standard-library.ts";

/** Adds what this engine lacks of the standard library. One that lacks nothing loads nothing. */
export async function completeLibrary(): Promise<void> {
  const missing = (Object.keys(SUPPLIED) as (keyof typeof SUPPLIED)[]).filter((part) => !engineHas(SUPPLIED[part]));
  if (missing.length === 0) return;
  const { POLYFILLS } = await import("./polyfills.ts");
  for (const part of missing) POLYFILLS[part]();
}

/** `Temporal` is large, so it waits for code that names it. Gives nothing if there is nothing to wait for. */
export function supplyTemporal(code: string): Promise<unknown> | undefined {
  if ("Temporal" in globalThis || !/\bTemporal\b|toTemporalInstant/.test(code)) return undefined;
  return import("temporal-polyfill/global");
}
