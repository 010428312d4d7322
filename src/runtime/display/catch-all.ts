const ABSENT = "tsnb: no object has this name";

/** Whether a value is a proxy that answers every name or throws for it. What it says of `then` or a hook means nothing. */
export function isCatchAll(value: unknown): boolean {
  try {
    return (value as Record<string, unknown> | undefined)?.[ABSENT] !== undefined;
  } catch {
    return true;
  }
}
