/** The values that the `tsnb` module exports. Cells may use them without an import. */
// prettier-ignore
export const API_NAMES = [
  "args", "audio", "bench", "button", "cache", "checkbox", "clearOutput", "comms", "display", "download", "html",
  "image", "input", "interact", "interruptSignal", "javascript", "json", "latex", "md", "mime", "play", "plotly",
  "progress", "select", "slider", "svg", "table", "test", "text", "vegaLite", "video",
] as const;
