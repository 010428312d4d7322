import { expect } from "@playwright/test";
import { declareComfortTests } from "../support/comforts.ts";
import { inSharedLab } from "../support/interface.ts";
import { appStarted, test } from "../support/lite.ts";

declareComfortTests(inSharedLab(test));

test("the REPL app has the help, and knows earlier inputs", async ({ page, site }) => {
  await page.goto(`${site}repl/index.html?kernel=tsnb`);
  await appStarted(page);
  const prompt = page.locator(".jp-CodeConsole-promptCell .cm-content");
  await prompt.pressSequentially("Math.nope ");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
  await prompt.fill("const pet = { legs: 4 }; pet.legs + 1");
  await page.keyboard.press("Shift+Enter");
  await expect(page.locator(".jp-OutputArea-output")).toHaveText("5");

  await prompt.pressSequentially("String(pet.");
  await expect(page.locator(".cm-tooltip-autocomplete li")).toHaveText(["legs: number"]);
  await page.keyboard.press("Tab");
  await expect(prompt).toHaveText("String(pet.legs)");
});
