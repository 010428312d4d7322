import { getHashes } from "node:crypto";
import { readFileSync } from "node:fs";
import { messageOf, UserError } from "../../../common/errors.ts";

const SOCKETS = ["shell", "control", "stdin", "iopub", "hb"] as const;

export interface ConnectionFile {
  key: string;
  algorithm: string;
  addresses: Record<(typeof SOCKETS)[number], string>;
}

export function readConnection(path: string): ConnectionFile {
  try {
    return toConnection(Object(JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""))));
  } catch (error) {
    throw new UserError(`cannot use the connection file ${path}: ${messageOf(error)}`);
  }
}

function toConnection(file: Record<string, unknown>): ConnectionFile {
  const { transport = "tcp", ip, key, signature_scheme: scheme = "hmac-sha256" } = file;
  if (transport !== "tcp" && transport !== "ipc") throw new Error(`"transport" must be "tcp" or "ipc"`);
  if (typeof ip !== "string" || !ip) throw new Error(`it has no "ip"`);
  if (typeof key !== "string") throw new Error(`it has no "key"`);
  const algorithm = String(scheme).replace(/^hmac-/, "");
  if (key && !getHashes().includes(algorithm)) throw new Error(`unknown "signature_scheme" ${String(scheme)}`);

  const addresses = SOCKETS.map((name) => {
    const port = file[`${name}_port`];
    if (!Number.isInteger(port) || Number(port) < 1 || Number(port) > 65535) {
      throw new Error(`"${name}_port" is not a port number`);
    }
    return [
      name,
      transport === "tcp" ? `tcp://${ip === "localhost" ? "127.0.0.1" : ip}:${port}` : `ipc://${ip}-${port}`,
    ];
  });
  return { key, algorithm, addresses: Object.fromEntries(addresses) };
}
