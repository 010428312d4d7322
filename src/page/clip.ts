import type { PageAddress } from "../common/contract.ts";

/** The page claims a clip, and reports when it is over. Only the first claim is granted. */
export type ClipReport = { clip: string; claim: string } | { clip: string; over: true; problem?: string };
export type ClipOrder = { claim: string; play: boolean; source?: string; stop?: true };

export interface ClipSetup {
  clip: string;
  address: PageAddress;
  /** Where the kernel cannot be reached, the clip plays if it is shown before this time. */
  playBefore: number;
}

/** Runs in the page, sent as source, so it may use nothing from outside itself. */
export function startClip(root: HTMLElement, { clip, address, playBefore }: ClipSetup): void {
  const audio = root.querySelector("audio") as HTMLAudioElement;
  const claim = String(Math.random());
  const shared = globalThis as { tsnbClips?: Promise<void> };
  let grant: (order: ClipOrder | undefined) => void;
  const granted = new Promise<ClipOrder | undefined>((resolve) => (grant = resolve));
  const receive = (order: ClipOrder | undefined): void => {
    if (order?.claim !== claim) return;
    if (order.source) root.replaceChildren(Object.assign(audio, { src: order.source, hidden: false }));
    if (order.stop) {
      audio.dataset.stopped = "";
      audio.pause();
    }
    grant(order);
  };

  /** A Jupyter server lets any script in its page open a connection to the kernel. */
  function throughServer(): { send(report: ClipReport): void; close(): void } | undefined {
    const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
    if (!config.baseUrl || !address.kernel) return undefined;
    const url = new URL(`${config.wsUrl || config.baseUrl}api/kernels/${address.kernel}/channels`, location.href);
    url.search = String(new URLSearchParams({ session_id: claim, ...(config.token && { token: config.token }) }));
    const socket = new WebSocket(url.href.replace(/^http/, "ws"));
    const opened = new Promise((resolve) => (socket.onopen = resolve));
    const post = (msg_type: string, content: object): void => {
      const header = {
        msg_type,
        msg_id: String(Math.random()),
        session: claim,
        username: "",
        version: "5.4",
        date: new Date(),
      };
      const message = {
        channel: "shell",
        header,
        parent_header: {},
        metadata: {},
        content: { comm_id: claim, data: {}, ...content },
      };
      void opened.then(() => socket.send(JSON.stringify(message)));
    };
    socket.onmessage = ({ data }) =>
      typeof data === "string" && data.includes(claim) && receive(JSON.parse(data).content.data);
    socket.onerror = () => grant(undefined);
    post("comm_open", { target_name: "tsnb.page" });
    return {
      send: (data) => post("comm_msg", { data }),
      close() {
        post("comm_close", {});
        void opened.then(() => socket.close());
      },
    };
  }

  function throughChannel(name: string): ReturnType<typeof throughServer> {
    const channel = new BroadcastChannel(name);
    channel.onmessage = ({ data }) => receive(data);
    return { send: (report) => channel.postMessage(report), close: () => channel.close() };
  }

  async function playToEnd(): Promise<void> {
    if (!audio.isConnected || "stopped" in audio.dataset) return;
    const over = new Promise((resolve) =>
      ["ended", "pause", "error"].forEach((name) => audio.addEventListener(name, resolve)),
    );
    await audio.play();
    await over;
  }

  const line = address.channel ? throughChannel(address.channel) : throughServer();
  if (line) line.send({ clip, claim });
  else receive({ claim, play: Date.now() < playBefore });
  // The kernel of a saved notebook is gone, and never answers.
  const patience = new Promise<undefined>((resolve) => setTimeout(resolve, 5000, undefined));

  shared.tsnbClips = Promise.resolve(shared.tsnbClips).then(async () => {
    const order = await Promise.race([granted, patience]);
    const problem = order?.play ? await playToEnd().then(() => undefined, String) : undefined;
    if (order?.play) line?.send({ clip, over: true, problem });
    void granted.then(() => line?.close());
  });
}
