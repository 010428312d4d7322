import type { PageAddress } from "../common/contract.ts";

/** A script's own connection to the runtime that made it. */
export interface Line {
  send(message: object): void;
  close(): void;
}

/**
 * Runs in the page, sent as source, so it may use nothing from outside itself. Gives nothing in a front end that has
 * no way to the kernel. `receive` may also get what is meant for other lines.
 */
export function openLine(address: PageAddress, id: string, receive: (message: unknown) => void): Line | undefined {
  if (address.channel) {
    const channel = new BroadcastChannel(address.channel);
    channel.onmessage = ({ data }) => receive(data);
    return { send: (message) => channel.postMessage(message), close: () => channel.close() };
  }

  // A Jupyter server lets any script in its page open a connection to the kernel.
  const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  if (!config.baseUrl || !address.kernel) return undefined;
  const url = new URL(`${config.wsUrl || config.baseUrl}api/kernels/${address.kernel}/channels`, location.href);
  url.search = String(new URLSearchParams({ session_id: id, ...(config.token && { token: config.token }) }));
  const socket = new WebSocket(url.href.replace(/^http/, "ws"));
  const opened = new Promise((resolve) => (socket.onopen = resolve));
  socket.onmessage = ({ data }) => {
    if (typeof data === "string" && data.includes(id)) receive(JSON.parse(data).content.data);
  };

  const post = (msg_type: string, fields: object): void => {
    const msg_id = String(Math.random());
    const header = { msg_type, msg_id, session: id, username: "", version: "5.4", date: new Date() };
    const content = { comm_id: id, data: {}, ...fields };
    const message = JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content });
    void opened.then(() => socket.send(message));
  };
  post("comm_open", { target_name: "tsnb.page" });
  return {
    send: (data) => post("comm_msg", { data }),
    close() {
      post("comm_close", {});
      // The server drops what it has yet to pass on when a socket closes.
      setTimeout(() => socket.close(), 1000);
    },
  };
}
