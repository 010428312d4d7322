import { sleep } from "../../common/deferred.ts";
import { rendered, withPresenter } from "../display/mime-bundle.ts";
import { dataUrl, typeOf, withBytes } from "../display/bytes.ts";
import { type Clip, clipMarkup, showClip } from "../display/clips.ts";
import { encodeWav } from "../display/wav.ts";
import { session, warn } from "../session/api-session.ts";
import type { Rendered } from "./markup.ts";
import { type Bytes, describe } from "./media.ts";

/** Levels between -1 and 1: one channel, or a list of channels. */
export type Samples = Channel | readonly Channel[];
type Channel = Float32Array | Float64Array | readonly number[];

export interface AudioOptions {
  /** The MIME type, for bytes that do not show it. */
  type?: string;
  /** For samples. The default is 44100. */
  sampleRate?: number;
  /** Plays when shown, after any clip before it. A saved notebook plays nothing. */
  autoplay?: boolean;
  /** `false` leaves the sound out of the saved notebook. */
  keep?: boolean;
}

/** How long the page has to take up a clip. */
const CLAIM_MS = 5000;

const clips = new WeakMap<object, Clip>();

/** A sound with controls, from samples or from WAV, MP3, Ogg, FLAC, AAC or WebM. */
export function audio(source: Bytes | Samples, options?: AudioOptions): Rendered;
export function audio(source: Blob, options?: AudioOptions): Promise<Rendered>;
export function audio(source: Bytes | Samples | Blob, options: AudioOptions = {}): Rendered | Promise<Rendered> {
  const { sampleRate = 44100, autoplay = false, keep = true } = options;
  const channels = channelsOf(source);
  const encoded = channels ? encodeWav(channels, sampleRate) : (source as Bytes | Blob);
  return withBytes(encoded, (bytes, hint) => {
    const type = typeOf("audio", bytes, channels ? undefined : options.type, hint);
    const clip = { description: describe(type, bytes), source: dataUrl(type, bytes), keep };
    const bundle = rendered({ "text/plain": clip.description, "text/html": clipMarkup(clip) });
    clips.set(bundle, clip);
    return autoplay || !keep ? withPresenter(bundle, () => showClip(clip, autoplay).shown) : bundle;
  });
}

/** Shows a clip that `audio` made, plays it in its turn, and resolves when it has ended. */
export async function play(sound: Rendered | Promise<Rendered>): Promise<void> {
  const run = session().run();
  const bundle = sound instanceof Promise ? await sound : sound;
  const clip = clips.get(bundle);
  if (!clip) throw new TypeError("play() needs a clip that audio() made");
  if (!run.isInteractive) {
    session().emit({ kind: "display", data: { ...bundle }, metadata: {} }, run);
    return warn("Not played: no front end is listening.", run);
  }

  const { shown, claimed, over, stop } = showClip(clip, true);
  session().emit({ kind: "display", ...shown }, run);
  run.signal.addEventListener("abort", stop);
  const { channel, kernel } = session().page.address;
  const isClaimed = (channel || kernel) && (await Promise.race([claimed.then(() => true), sleep(CLAIM_MS)]));
  const problem = isClaimed ? await over : "this front end does not report on sound";
  run.signal.removeEventListener("abort", stop);
  if (problem) warn(`Not waiting for the clip: ${problem}`, run);
}

function channelsOf(source: unknown): Channel[] | undefined {
  if (!isChannel(source)) return undefined;
  return isChannel(source[0]) ? (source as unknown as Channel[]) : [source];
}

function isChannel(source: unknown): source is Channel {
  return Array.isArray(source) || source instanceof Float32Array || source instanceof Float64Array;
}
