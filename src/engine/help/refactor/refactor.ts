/** Loaded on first use. In a browser it has its own copy of what it imports, so all state comes by an `Inquiry`. */
export { formatCells } from "./format-cells.ts";
export { findFixes } from "./find-fixes.ts";
export { findReferences, rename } from "./rename-symbol.ts";
