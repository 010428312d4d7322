import type { PageAddress } from "../common/contract.ts";
import type { openLine } from "./line.ts";

/** The page claims a clip, and later reports that it is done with it. Only the first claim is granted. */
export interface ClipReport {
  clip: string;
  claim: string;
  isOver?: true;
  /** What kept it from playing. */
  problem?: string;
}

export interface ClipOrder {
  claim: string;
  /** `forget` answers the last report. */
  action: "play" | "hush" | "forget";
  source?: string;
}

export interface ClipSetup {
  clip: string;
  address: PageAddress;
  /** Where the kernel cannot be reached, the clip plays if it is shown before this time. */
  playBefore: number;
}

/** Runs in the page, sent as source, so it may use nothing from outside itself. */
export function startClip(root: HTMLElement, { clip, address, playBefore }: ClipSetup, open: typeof openLine): void {
  const audio = root.querySelector("audio") as HTMLAudioElement;
  const claim = String(Math.random());
  const shared = globalThis as { tsnbClips?: Promise<unknown> };
  const inTurn = (step: () => Promise<unknown>): void =>
    void (shared.tsnbClips = Promise.resolve(shared.tsnbClips).then(step));
  let grant = (): void => {};
  const granted = new Promise<void>((resolve) => (grant = resolve));
  let action: ClipOrder["action"] | undefined;
  let isOver = false;
  let repeater: ReturnType<typeof setTimeout> | undefined;

  /** Repeats a report until it is answered: a server loses the answers that come while a connection is still new. */
  function report(news: Partial<ClipReport>, delay = 400): void {
    clearTimeout(repeater);
    line?.send({ clip, claim, ...news });
    if (line && delay < 60_000) repeater = setTimeout(() => report(news, delay * 2), delay);
  }

  function receive(message: unknown): void {
    const order = Object(message) as ClipOrder;
    if (order.claim !== claim || action === "forget" || (isOver && order.action !== "forget")) return;
    clearTimeout(repeater);
    action = order.action;
    if (order.source && audio.hidden) root.replaceChildren(Object.assign(audio, { src: order.source, hidden: false }));
    if (action === "hush") audio.pause();
    if (action === "forget") {
      removeEventListener("pagehide", leave);
      line?.close();
    }
    grant();
  }

  function finish(problem?: string): void {
    isOver = true;
    report({ isOver, problem });
  }

  async function play(): Promise<void> {
    if (action === undefined || action === "forget" || isOver) return;
    if (action !== "play" || !audio.isConnected) return finish();
    const ended = new Promise<void>((resolve) => {
      for (const name of ["ended", "pause", "error"]) audio.addEventListener(name, () => resolve());
    });
    const playing = audio.play().then(() => ended);
    finish(await playing.then(() => undefined, String));
  }

  const leave = (): void => finish("the page was closed");
  addEventListener("pagehide", leave);
  const line = open(address, claim, receive);
  if (line) report({});
  else receive({ claim, action: Date.now() < playBefore ? "play" : "hush" });

  // The kernel of a saved notebook never answers, and a busy one answers late. Neither holds up later clips for long.
  const timeout = new Promise((resolve) => setTimeout(resolve, 5000));
  inTurn(() => Promise.race([granted, timeout]).then(play));
  void granted.then(() => inTurn(play));
}
