// What cells find in a browser, besides a worker's own globals.

interface ImportMeta {
  url: string;
  dirname: string;
  filename: string;
}

declare const process: {
  /** Starts empty. `%env` sets its variables. */
  env: Record<string, string | undefined>;
  cwd(): string;
  chdir(directory: string): void;
};
