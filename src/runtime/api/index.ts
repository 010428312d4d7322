export { args } from "./args.ts";
export { cache, type CacheOptions, type CacheStore } from "./cache.ts";
export { bench, test } from "./testing.ts";
