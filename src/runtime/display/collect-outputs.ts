import type { KernelOutput, Shown } from "../../common/outputs.ts";
import { describeThrown } from "../execution/thrown.ts";
import { session } from "../session/api-session.ts";
import { render } from "./render.ts";

/** All that a call prints, displays, returns or throws, in order. */
export async function collectOutputs(call: () => unknown): Promise<Shown[]> {
  const outputs: (KernelOutput | Promise<KernelOutput | undefined>)[] = [];
  let last: Shown | undefined;
  try {
    const value = await session().divert((output) => outputs.push(output), call);
    if (value !== undefined) last = await render(value);
  } catch (error) {
    last = plain(describeThrown(error, session()).text);
  }

  const pictures = new Map<unknown, Shown>();
  let printed = "";
  for (const output of await Promise.all(outputs)) {
    if (output?.kind === "stream") {
      const key = printed ? [...pictures.keys()].at(-1) : {};
      pictures.set(key, plain((printed += output.text).trimEnd()));
    } else if (output?.kind === "display" || (output?.kind === "update" && pictures.has(output.id))) {
      pictures.set(output.id ?? {}, { data: output.data, metadata: output.metadata });
      printed = "";
    } else if (output?.kind === "update") session().emit(output);
  }
  return [...pictures.values(), ...(last ? [last] : [])];
}

function plain(text: string): Shown {
  return { data: { "text/plain": text }, metadata: {} };
}
