/** The values that the `tsnb` module exports. Cells may use them without an import. */
// prettier-ignore
export const API_NAMES = [
  "args", "audio", "bench", "button", "cache", "checkbox", "clearOutput", "comms", "display", "download", "html",
  "image", "input", "interact", "interruptSignal", "javascript", "json", "latex", "md", "mime", "play", "plotly",
  "progress", "select", "slider", "svg", "table", "test", "text", "vegaLite", "video",
] as const;

/** These need no import either, but only where the name means nothing else, such as d3's `csv`. Later names go here. */
export const YIELDING_NAMES = ["anywidget", "csv", "Deno", "readRows", "summary"] as const;
