import { escapeHtml } from "../../common/text.ts";
import { type Deferred, deferred } from "../../common/deferred.ts";
import { randomId } from "../../common/id.ts";
import type { Shown } from "../../common/outputs.ts";
import { withPageScript } from "../../page/page-script.ts";
import { type ClipOrder, type ClipReport, type ClipSetup, startClip } from "../../page/clip.ts";
import { openLine } from "../../page/line.ts";
import { session } from "../session/api-session.ts";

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

type Reply = (order: ClipOrder) => void;

/** A clip that the page has yet to be done with. */
interface Offer {
  clip: Clip;
  isToPlay: boolean;
  since: number;
  holder?: { claim: string; reply: Reply };
  claimed: Deferred<void>;
  over: Deferred<string | undefined>;
}

const offers = new Map<string, Offer>();
let isListening = false;

export function clipMarkup({ source, keep }: Clip): string {
  if (keep) return `<audio controls src="${escapeHtml(source)}"></audio>`;
  return "<audio controls hidden></audio><em>This sound is not kept in the notebook. Run the cell to hear it.</em>";
}

/**
 * The output holds only a script that asks the kernel whether to play, and for any sound that is not to be kept. The
 * kernel answers once, so a saved notebook is silent.
 */
export function showClip(clip: Clip, isToPlay: boolean): Showing {
  const { page } = session();
  if (!isListening) page.listen(answer);
  isListening = true;
  for (const [id, { since, holder }] of offers) if (!holder && Date.now() - since > HOLD_MS) offers.delete(id);

  const id = randomId();
  const offer: Offer = { clip, isToPlay, since: Date.now(), claimed: deferred(), over: deferred() };
  offers.set(id, offer);
  const setup: ClipSetup = { clip: id, address: page.address, playBefore: isToPlay ? Date.now() + 5000 : 0 };
  const args = `${JSON.stringify(setup)}, ${String(openLine)}`;
  return {
    shown: withPageScript(clip.description, clipMarkup(clip), String(startClip), args),
    claimed: offer.claimed.promise,
    over: offer.over.promise,
    stop() {
      offer.isToPlay = false;
      offer.holder?.reply({ claim: offer.holder.claim, action: "hush" });
    },
  };
}

/** The page repeats a report until it has its answer, so each may come more than once. */
function answer(message: unknown, reply: Reply): void {
  const { clip: id, claim, isOver, problem } = Object(message) as ClipReport;
  const offer = offers.get(id);
  if (!offer || (offer.holder ??= { claim, reply }).claim !== claim) return reply({ claim, action: "forget" });
  offer.claimed.resolve();
  if (isOver) {
    offers.delete(id);
    offer.over.resolve(problem);
    reply({ claim, action: "forget" });
  } else {
    const { keep, source } = offer.clip;
    reply({ claim, action: offer.isToPlay ? "play" : "hush", source: keep ? undefined : source });
  }
}
