import { randomId } from "../common/id.ts";
import type { Shown } from "../common/outputs.ts";

/** Where front ends that run a script by themselves, as the embed does, pass it its element. */
export const ROOT_PARAMETER = "tsnbRoot";

/** Tags HTML that is all ours, so that the embed runs its script even where it sanitises. */
export const OWN_SCRIPT = "tsnb/script";

/** An output of `markup` in an element, and a script that calls `start` with that element and the `args`. All are source. */
export function withPageScript(text: string, markup: string, start: string, args: string, scriptName = ""): Shown {
  const id = `tsnb-${randomId()}`;
  // The same output may be shown twice. VS Code runs a copy of the script, which is not right after the element.
  const found = `document.currentScript?.parentNode?.querySelector("#${id}") ?? document.getElementById("${id}")`;
  const code = `(${start})(typeof ${ROOT_PARAMETER} === "undefined" ? (${found}) : ${ROOT_PARAMETER}, ${args})`;
  // These are all that can end a script element early, or keep it from ending.
  const safe = code.replace(/<(?=\/script|!--)/gi, "\\x3C");
  const html = `<div id="${id}">${markup}</div><script>${safe}${scriptName && `\n//# sourceURL=${scriptName}`}\n</script>`;
  return { data: { "text/plain": text, "text/html": html }, metadata: { [OWN_SCRIPT]: true } };
}
