export function randomId(): string {
  // Not `randomUUID`, which a page served over plain HTTP lacks.
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(16).padStart(8, "0")).join("");
}
