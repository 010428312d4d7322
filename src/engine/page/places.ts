import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { PROGRAM_NAME } from "../../modules/page-bundle.ts";
import type { Place } from "../../page/page-cell.ts";

/**
 * Where each stretch of a bundle came from. `origins` has a label such as `In[3]:2` for the program's lines. The
 * notebook's file holds the result, so it goes by lines alone.
 */
export function placesIn(map: string, origins: (string | undefined)[]): Place[] {
  const places: Place[] = [];
  eachMapping(new TraceMap(map), ({ source, originalLine, generatedLine, generatedColumn }) => {
    const label = (source === PROGRAM_NAME && origins[(originalLine ?? 0) - 1]) || "";
    if (label !== (places.at(-1)?.[2] ?? "")) places.push([generatedLine, generatedColumn + 1, label]);
  });
  return places;
}
