import { test } from "@playwright/test";
import { CLI, succeed } from "./environment.ts";

test("the kernel is installed", async () => {
  test.expect(await succeed("node", [CLI, "install"])).toContain("Installed");
});
