import { format, formatWithOptions, inspect, stripVTControlCharacters } from "node-inspect-extracted";
import util from "util";

/** The package follows an old Node, so it gets today's printing and codecs. */
export default { ...util, format, formatWithOptions, inspect, stripVTControlCharacters, TextDecoder, TextEncoder };
