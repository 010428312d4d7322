import { temporaryFolder, writeFiles } from "./environment.ts";

/** Fixtures for any Node client: `folder`, `start(files)`, and `kernel` for one started with no files. */
export function kernelFixtures(create) {
  return {
    folder: ({}, use) => temporaryFolder(use),
    async start({ folder }, use) {
      const clients = [];
      await use(async (files, options) => {
        writeFiles(folder, files);
        clients.push(await create(folder, options));
        return clients.at(-1);
      });
      for (const client of clients) await client.close();
    },
    kernel: async ({ start }, use) => use(await start()),
  };
}
