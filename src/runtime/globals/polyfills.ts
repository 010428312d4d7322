/* eslint-disable @typescript-eslint/no-require-imports -- Bundled, these share one file and each runs only if called. */
import type { SUPPLIED } from "../../common/standard-library.ts";

/** Single modules of core-js, since its usual entry points also replace built-ins that are there. */
export const POLYFILLS: Record<keyof typeof SUPPLIED, () => unknown> = {
  "es2024.arraybuffer": () => [
    require("core-js/modules/es.array-buffer.detached.js"),
    require("core-js/modules/es.array-buffer.transfer.js"),
    require("core-js/modules/es.array-buffer.transfer-to-fixed-length.js"),
  ],
  "es2024.collection": () => require("core-js/modules/es.map.group-by.js"),
  "es2024.object": () => require("core-js/modules/es.object.group-by.js"),
  "es2024.promise": () => require("core-js/modules/es.promise.with-resolvers.js"),
  "es2024.string": () => [
    require("core-js/modules/es.string.is-well-formed.js"),
    require("core-js/modules/es.string.to-well-formed.js"),
  ],
  "es2025.collection": () => [
    require("core-js/modules/es.set.difference.v2.js"),
    require("core-js/modules/es.set.intersection.v2.js"),
    require("core-js/modules/es.set.is-disjoint-from.v2.js"),
    require("core-js/modules/es.set.is-subset-of.v2.js"),
    require("core-js/modules/es.set.is-superset-of.v2.js"),
    require("core-js/modules/es.set.symmetric-difference.v2.js"),
    require("core-js/modules/es.set.union.v2.js"),
  ],
  "es2025.iterator": () => [
    require("core-js/modules/es.iterator.constructor.js"),
    require("core-js/modules/es.iterator.drop.js"),
    require("core-js/modules/es.iterator.every.js"),
    require("core-js/modules/es.iterator.filter.js"),
    require("core-js/modules/es.iterator.find.js"),
    require("core-js/modules/es.iterator.flat-map.js"),
    require("core-js/modules/es.iterator.for-each.js"),
    require("core-js/modules/es.iterator.from.js"),
    require("core-js/modules/es.iterator.map.js"),
    require("core-js/modules/es.iterator.reduce.js"),
    require("core-js/modules/es.iterator.some.js"),
    require("core-js/modules/es.iterator.take.js"),
    require("core-js/modules/es.iterator.to-array.js"),
  ],
  "es2025.promise": () => require("core-js/modules/es.promise.try.js"),
  "es2025.regexp": () => require("core-js/modules/es.regexp.escape.js"),
  "esnext.array": () => require("core-js/modules/es.array.from-async.js"),
  "esnext.collection": () => [
    require("core-js/modules/es.map.get-or-insert.js"),
    require("core-js/modules/es.map.get-or-insert-computed.js"),
    require("core-js/modules/es.weak-map.get-or-insert.js"),
    require("core-js/modules/es.weak-map.get-or-insert-computed.js"),
  ],
  "esnext.disposable": () => [
    require("core-js/modules/es.symbol.dispose.js"),
    require("core-js/modules/es.symbol.async-dispose.js"),
    require("core-js/modules/es.suppressed-error.constructor.js"),
    require("core-js/modules/es.disposable-stack.constructor.js"),
    require("core-js/modules/es.async-disposable-stack.constructor.js"),
    require("core-js/modules/es.iterator.dispose.js"),
    require("core-js/modules/es.async-iterator.async-dispose.js"),
  ],
  "esnext.error": () => require("core-js/modules/es.error.is-error.js"),
  "esnext.typedarrays": () => [
    require("core-js/modules/es.uint8-array.from-base64.js"),
    require("core-js/modules/es.uint8-array.from-hex.js"),
    require("core-js/modules/es.uint8-array.set-from-base64.js"),
    require("core-js/modules/es.uint8-array.set-from-hex.js"),
    require("core-js/modules/es.uint8-array.to-base64.js"),
    require("core-js/modules/es.uint8-array.to-hex.js"),
  ],
};
