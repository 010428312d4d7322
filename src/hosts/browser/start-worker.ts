export function startWorker(url: URL, name: string): Worker {
  return new Worker(url, { type: "module", name });
}
