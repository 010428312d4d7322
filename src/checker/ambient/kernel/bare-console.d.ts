// Stands in until the host's own declarations are read. Every host takes these calls; `checker/bind.ts` sees any other use.

declare const console: Record<"log" | "info" | "warn" | "error", (...values: unknown[]) => void>;
