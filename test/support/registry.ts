import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { succeed, WORK } from "./environment.ts";

/** A server on the loopback address that any origin may read. `answer` gives a status, a body and perhaps other headers, or never ends. */
export async function listen(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    const [status, body, headers = { "access-control-allow-origin": "*" }] = await answer(request, url).catch(
      (error) => [502, String(error)],
    );
    response.writeHead(status, { ...headers, "cache-control": "no-store" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/`;
  return { url, requests, close: () => (server.close(), server.closeAllConnections()) };
}

/** Passes requests on to the registry that npm is set up with, and keeps the answers for the day. */
export async function startRelay() {
  const upstream = (await succeed("npm", ["config", "get", "registry"])).trim().replace(/\/?$/, "/");
  const folder = join(WORK, "relay", new Date().toISOString().slice(0, 10));
  mkdirSync(folder, { recursive: true });
  return listen(async ({ url, headers: { accept } }) => {
    const path = join(folder, encodeURIComponent(url));
    const kept = await readFile(path).catch(() => undefined);
    if (kept) return [200, kept];
    const response = await fetch(upstream + url.slice(1), { headers: { accept } });
    const body = Buffer.from(await response.arrayBuffer());
    if (response.ok) {
      writeFileSync(`${path}.${process.pid}`, body);
      renameSync(`${path}.${process.pid}`, path);
    }
    return [response.status, body];
  });
}

/** A registry of made-up packages: `{ "name@version": { files, manifest, fault, tag } }`. */
export async function startMockRegistry(packages, { token } = {}) {
  const asked = {};
  const releases = await Promise.all(
    Object.entries(packages).map(async ([id, { files = {}, manifest, fault, tag = "latest" }]) => {
      const [name, version] = id.split(/(?<=.)@/);
      const full = { name, version, ...manifest };
      const entries = Object.entries({ "package.json": JSON.stringify(full), ...files });
      const tar = await packTar(
        entries.map(([path, body]) => ({ header: { name: `package/${path}`, size: Buffer.byteLength(body) }, body })),
      );
      return { name, version, full, fault, tag, tarball: gzipSync(tar) };
    }),
  );
  return listen(async (request, url) => {
    const [name, file] = decodeURIComponent(request.url.slice(1)).split("/-/");
    const found = releases.filter((release) => release.name === name);
    // With no CORS header, as real ones may send it.
    if (found.length === 0) return [404, "{}", {}];
    if (token && request.headers.authorization !== `Bearer ${token}`) return [401, "{}"];
    const tries = (asked[request.url] = (asked[request.url] ?? 0) + 1);
    if (found[0].fault === "busy" && tries === 1) return [file ? 503 : 429, "{}"];
    if (found[0].fault === "refused") return [403, "{}"];
    if (file) {
      const { tarball, fault } = found.find(({ version }) => file === `${version}.tgz`);
      if (fault === "stalled") await new Promise(() => {});
      return [200, fault === "damaged" ? tarball.subarray(0, -9) : tarball];
    }
    const versions = found.map(({ version, full, tarball }) => {
      const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
      return [version, { ...full, dist: { tarball: `${url}${name}/-/${version}.tgz`, integrity } }];
    });
    return [
      200,
      JSON.stringify({
        name,
        "dist-tags": Object.fromEntries(found.map(({ tag, version }) => [tag, version])),
        versions: Object.fromEntries(versions),
      }),
    ];
  });
}
