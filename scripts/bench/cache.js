// A cache hit on 200 MB, beside reading the same bytes from the host's own storage.
import { inEachHost } from "./hosts.js";
import { median, report } from "./report.js";

const STORAGE = {
  Node: `const file = path.join(process.env.TSNB_CACHE_DIR!, "values", "plain")
    await fs.promises.writeFile(file, data)
    const read = () => fs.promises.readFile(file)`,
  Chromium: `const done = (request: any) => new Promise<any>((resolve) => (request.onsuccess = () => resolve(request.result)))
    const opening = indexedDB.open("plain")
    opening.onupgradeneeded = () => opening.result.createObjectStore("values")
    const database = await done(opening)
    await done(database.transaction("values", "readwrite").objectStore("values").put(data, 1))
    const read = () => done(database.transaction("values").objectStore("values").get(1))`,
};

const TIMING = `const measured: number[][] = [[], []]
  for (let round = 0; round < 7; round++) {
    for (const [index, get] of [() => cache("big", () => new Float64Array()), read].entries()) {
      const start = performance.now()
      if ((await get()).byteLength !== 2e8) throw new Error("That was no hit")
      measured[index].push(performance.now() - start)
    }
  }`;

export function measure() {
  return inEachHost(async ({ name, cells }) => {
    const fill = `await cache.clear(); const data = await cache("big", () => new Float64Array(25e6).map(Math.random))`;
    const [ours, baseline] = (await cells([fill, STORAGE[name], TIMING])).map(median);
    report(`A cache hit on 200 MB, ${name}`, {
      ours,
      baseline,
      of: name === "Node" ? "a file" : "IndexedDB",
      goal: 1.5,
    });
  });
}
