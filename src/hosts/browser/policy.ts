import { createFlag, isRaised, raiseFlag } from "./flags.ts";

export function blockedBy(needs: string[]): Error {
  return new Error(`This page's Content-Security-Policy blocks tsnb. It must allow: ${needs.join("; ")}`);
}

/** Tries, in the kernel's worker, what a Content-Security-Policy may forbid. Throws with all that it does. */
export async function checkPolicy(base: string): Promise<void> {
  const needs: string[] = [];
  try {
    new Function("");
  } catch {
    needs.push("script-src 'unsafe-eval'");
  }
  const flag = createFlag();
  if (isRaised(flag) === undefined) needs.push("connect-src blob:");
  raiseFlag(flag);
  // The script came from the same place, so it is not the network that fails this.
  await fetch(new URL("packages.json", base)).catch(() => needs.push(`connect-src ${new URL(base).origin}`));
  if (needs.length > 0) throw blockedBy(needs);
}
