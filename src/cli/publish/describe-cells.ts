import type { MimeBundle } from "../../common/outputs.ts";
import {
  isDrawnByScript,
  isSelectable,
  type LiveOutput,
  type Manifest,
  type PublishedCell,
} from "../../common/published.ts";
import { toBase64 } from "../../common/text.ts";
import { packState, WIDGET_VIEW } from "../../common/widget-protocol.ts";
import type { Block, Document } from "../documents/document.ts";
import { shownOutputsOf } from "../documents/html-page.ts";
import type { SessionFacts } from "../documents/session-run.ts";

/** What the page's script must know of the cells that can run in a browser, and of the widgets that they show. */
export function describeCells(
  { parts, versions }: Document,
  sessions: SessionFacts[],
  savedOnly: Map<Block, string>,
): Pick<Manifest, "cells" | "widgets" | "versions"> {
  const idOf = (block: Block): string => String(parts.indexOf(block));
  const widgets: Manifest["widgets"] = {};
  const cells = sessions.flatMap((facts) =>
    facts.cells
      .filter(({ block }) => !savedOnly.has(block))
      .map(({ block }): PublishedCell => {
        const outputs = liveOutputsOf(block);
        const shown = outputs.flatMap(([, { shown }]) => (shown ? widgetsIn(shown.data, facts) : []));
        for (const id of shown) {
          const { packed, buffers } = packState(facts.widgets.get(id)?.state ?? {});
          widgets[id] = { packed: { ...packed }, buffers: buffers.map((bytes) => toBase64(bytes as Uint8Array)) };
        }
        // A selectable table has no maker on record, and may have been made in any cell that this one reads.
        const makers = shown.flatMap((id) => facts.widgets.get(id)?.maker ?? []);
        const sources = outputs.some(([, output]) => isSelectable(output.shown?.data)) ? restsOn(block, facts) : [];
        return {
          id: idOf(block),
          code: block.text,
          session: block.session,
          mayFail: block.failure !== "none",
          wakes: withDependants([block, ...makers, ...sources], facts)
            .filter((other) => !savedOnly.has(other))
            .map(idOf),
          outputs: Object.fromEntries(outputs),
        };
      }),
  );
  return { cells, widgets, versions };
}

/** The blocks, and all that rest on them, in order. */
function withDependants(blocks: Block[], { cells }: SessionFacts): Block[] {
  const found = new Set<Block>();
  for (const { block, restsOn } of cells) {
    if (blocks.includes(block) || restsOn.some((source) => found.has(source))) found.add(block);
  }
  return [...found];
}

function restsOn(block: Block, { cells }: SessionFacts): Block[] {
  return cells.find((cell) => cell.block === block)?.restsOn ?? [];
}

function liveOutputsOf(block: Block): [number, LiveOutput][] {
  return shownOutputsOf(block).flatMap((output, index) => {
    if (!("data" in output)) return [];
    const shown = isDrawnByScript(output.data) ? { data: output.data, metadata: output.metadata } : undefined;
    const displayId = block.run?.list.displayIdOf(output);
    return shown || displayId ? [[index, { shown, displayId }]] : [];
  });
}

/** With those inside the drawing of an `interact`. */
function widgetsIn(data: MimeBundle, facts: SessionFacts): string[] {
  const id = String(Object(data[WIDGET_VIEW]).model_id);
  const state = facts.widgets.get(id)?.state;
  const inner = state?._model_name === "OutputModel" ? (state.outputs as { data: MimeBundle }[]) : [];
  return state ? [id, ...inner.flatMap((output) => widgetsIn(output.data, facts))] : [];
}
