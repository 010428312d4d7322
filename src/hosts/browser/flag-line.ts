/**
 * Carries an answer to a blocked worker on a page with no service worker, one flag for each bit. That is slow, a few
 * milliseconds for each character, but needs nothing of the page.
 */
import { decodeText, encodeText } from "../../common/text.ts";
import { createFlag, isRaised, raiseFlag, raiseWatchedFlag, waitForFlag } from "./flags.ts";

const BYTES_IN_A_ROUND = 32;
/** Bytes that UTF-8 never has. */
const [END, FAILED] = [0xff, 0xfe];

export interface Round {
  ready: string;
  bits: string[];
}

/** Blocks. Gives nothing if there is no answer. */
export function receiveByFlags(post: (round: Round) => void): string | undefined {
  const bytes: number[] = [];
  for (;;) {
    const ready = createFlag();
    const bits = Array.from({ length: BYTES_IN_A_ROUND * 8 }, createFlag);
    post({ ready, bits });
    try {
      if (!waitForFlag(ready)) return undefined;
      for (let at = 0; at < bits.length; at += 8) {
        const byte = bits.slice(at, at + 8).reduce((sum, flag) => sum * 2 + Number(isRaised(flag)), 0);
        if (byte === END || byte === FAILED) return byte === END ? decodeText(Uint8Array.from(bytes)) : undefined;
        bytes.push(byte);
      }
    } finally {
      bits.forEach(raiseFlag);
    }
  }
}

/** Returns the function to give each round to. */
export function sendByFlags(answer: Promise<string>): (round: Round) => Promise<void> {
  const rest = answer.then(
    (text) => [...encodeText(text), END],
    () => [FAILED],
  );
  return async ({ ready, bits }) => {
    const bytes = (await rest).splice(0, BYTES_IN_A_ROUND);
    bits.filter((_, index) => ((bytes[index >> 3] ?? 0) << (index & 7)) & 0x80).forEach(raiseFlag);
    raiseWatchedFlag(ready);
  };
}
