import type { ValueSource } from "../../common/contract.ts";
import { args } from "../api/args.ts";
import { surveyValue, Unstorable } from "../cache/survey.ts";
import { lastResult, valueOf } from "./variables.ts";

export function readSource({ name, kind }: ValueSource, env: Record<string, string | undefined> = {}): unknown {
  if (kind === "result") return lastResult.value;
  if (kind === "arguments") return args;
  if (kind === "environment") return env[name];
  return kind === "global" ? Reflect.get(globalThis, name) : valueOf(name);
}

/** The source of an object that holds these values. Throws, naming it, for one that has no source. */
export async function valuesAsSource(sources: ValueSource[]): Promise<string> {
  const { uneval, DevalueError } = await import("devalue");
  const values = Object.fromEntries(sources.map((source) => [source.name, readSource(source)]));
  try {
    surveyValue(values, "");
    return uneval(values);
  } catch (error) {
    throw error instanceof DevalueError ? new Unstorable(`${error.path.slice(1)} has no form as source`) : error;
  }
}
