// What cells find in a browser, besides a worker's own globals.

interface ImportMeta {
  url: string;
}
