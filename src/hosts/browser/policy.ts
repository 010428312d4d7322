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
  // This worker's script came from that address, so a failure here is the policy's and not the network's.
  await fetch(new URL("packages.json", base)).catch(() => needs.push(`connect-src ${new URL(base).origin}`));
  if (needs.length > 0) throw blockedBy(needs);
}
