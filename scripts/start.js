import { installAndBuild, run } from "./setup.js";

installAndBuild();
run(process.execPath, ["dist/node/cli.js", "site", ".cache/site"]);

const { serve } = await import("./serve.js");
// Browsers keep a site's notebooks by its address, so the port only changes when it must.
const { url } = await serve(".cache/site", { port: Number(process.env.PORT ?? 8000) }).catch((error) => {
  if (error.code !== "EADDRINUSE") throw error;
  return serve(".cache/site");
});
console.log(`tsnb is at ${url}`);
