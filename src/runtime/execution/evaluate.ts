import type { Script } from "../../common/contract.ts";
import { SCRIPT_HEAD } from "../../common/compiled-code.ts";
import type { DebugMap } from "../../debugger/debug-map.ts";
import { supplyTemporal } from "../globals/complete-library.ts";
import type { RuntimeHost } from "../host.ts";
import { supplyCsvReader } from "../loading/csv-reader.ts";
import type { Guard } from "./guard.ts";

export type Evaluate = (script: Script, context: object, guard?: Guard) => Promise<void>;
type Compiled = (context: object, guard?: Guard) => Promise<void>;

const globalEval = eval;

export function compile({ code, name }: Script): Compiled {
  return globalEval(`${code}\n//# sourceURL=${name}`) as Compiled;
}

/** As long as `SCRIPT_HEAD`, so that columns stay as they are. */
const MODULE_HEAD = "export default";

/**
 * Safari's engine gives evaluated code no place in a stack trace, so there a script is loaded as a module.
 * `onLoad` is told the address that its frames will have.
 */
export function createEvaluate(
  host: RuntimeHost,
  onLoad: (script: { name: string; address: string }) => void,
): Evaluate {
  const hasPlaces = /probe:\d/.test(String(globalEval("new Error().stack\n//# sourceURL=probe")));

  async function load(script: Script): Promise<Compiled> {
    const text = MODULE_HEAD + script.code.slice(SCRIPT_HEAD.length);
    const address = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
    onLoad({ name: script.name, address });
    try {
      return ((await import(address)) as { default: Compiled }).default;
    } catch {
      // The page's policy may forbid it. A fault in the code itself shows again here.
      return compile(script);
    } finally {
      URL.revokeObjectURL(address);
    }
  }

  return async (script, context, guard) => {
    const run = guard?.run;
    const loading = [supplyTemporal(script.code), supplyCsvReader(script), host.supplyGlobals?.(script.code)];
    if (loading[0] || loading[1] || loading[2]) await Promise.all(loading);
    const compiled = hasPlaces || !script.code.startsWith(SCRIPT_HEAD) ? compile(script) : await load(script);
    if (run) guard?.resume(run);
    const debugMap = script.debug as DebugMap | undefined;
    if (debugMap) guard?.debug?.expect(debugMap);
    try {
      await compiled(context, guard);
    } catch (error) {
      if (debugMap) guard?.debug?.noteFailure(debugMap, error);
      throw error;
    }
  };
}
