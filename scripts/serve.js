import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

/** A plain static host on the loopback address. Port 0 takes any free one. `overrides` makes the bodies of some paths. */
export async function serve(folder, { port = 0, path = "/", headers = {}, overrides = {} } = {}) {
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => {
    if (!request.url.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    response.setHeaders(new Map(Object.entries(headers)));
    if (Object.hasOwn(overrides, request.url)) response.end(overrides[request.url]());
    else files(request, response);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://localhost:${server.address().port}${path}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
