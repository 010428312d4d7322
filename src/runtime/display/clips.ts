import { deferred } from "../../common/deferred.ts";
import { randomId } from "../../common/id.ts";
import type { Shown } from "../../common/outputs.ts";
import { withPageScript } from "../../common/page-script.ts";
import { type ClipOrder, type ClipReport, type ClipSetup, startClip } from "../../page/clip.ts";
import { session } from "../session.ts";
import { escapeHtml } from "./bundle.ts";

export interface Clip {
  description: string;
  source: string;
  keep: boolean;
}

/** One appearance of a clip in the page. */
export interface Showing {
  shown: Shown;
  claimed: Promise<void>;
  /** Resolves to what kept it from playing, if anything did. */
  over: Promise<string | undefined>;
  stop(): void;
}

/** The page may put off drawing an output that is out of view, but the sound is not held for ever. */
const HOLD_MS = 10 * 60_000;

const open = new Map<string, { since: number; receive(report: ClipReport, reply: (order: ClipOrder) => void): void }>();
let isListening = false;

export function clipMarkup({ source, keep }: Clip): string {
  if (keep) return `<audio controls src="${escapeHtml(source)}"></audio>`;
  return "<audio controls hidden></audio><em>This sound is not kept in the notebook. Run the cell to hear it.</em>";
}

/**
 * The output holds only a script that asks the kernel whether to play, and for any sound that is not to be kept. The
 * kernel answers once, so a saved notebook is silent.
 */
export function showClip(clip: Clip, play: boolean): Showing {
  const { page } = session();
  if (!isListening) page.listen(dispatch);
  isListening = true;
  for (const [id, { since }] of open) if (Date.now() - since > HOLD_MS) open.delete(id);

  const id = randomId();
  const [claimed, over] = [deferred<void>(), deferred<string | undefined>()];
  let tellToStop: (() => void) | undefined;
  open.set(id, {
    since: Date.now(),
    receive(report, reply) {
      if ("over" in report) over.resolve(report.problem);
      else if (tellToStop) return reply({ claim: report.claim, play: false });
      else {
        reply({ claim: report.claim, play, source: clip.keep ? undefined : clip.source });
        tellToStop = () => reply({ claim: report.claim, play: false, stop: true });
        this.since = Infinity;
        claimed.resolve();
      }
      if ("over" in report || !play) open.delete(id);
    },
  });

  const setup: ClipSetup = { clip: id, address: page.address, playBefore: play ? Date.now() + 5000 : 0 };
  return {
    shown: withPageScript(clip.description, clipMarkup(clip), String(startClip), JSON.stringify(setup)),
    claimed: claimed.promise,
    over: over.promise,
    stop() {
      play = false;
      tellToStop?.();
    },
  };
}

function dispatch(message: unknown, reply: (order: ClipOrder) => void): void {
  const report = Object(message) as ClipReport;
  const showing = open.get(report.clip);
  if (showing) showing.receive(report, reply);
  else if ("claim" in report) reply({ claim: report.claim, play: false });
}
