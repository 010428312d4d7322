import * as vscode from "vscode";
import { SERVER_PLUGIN } from "../manifest.ts";
import type { PluginConfig } from "./server-plugin.ts";

interface TypeScriptFeatures {
  getAPI(version: 0): { configurePlugin(name: string, config: PluginConfig): void } | undefined;
}

/** Tells server-plugin.ts in which notebooks to silence VS Code's own TypeScript help. */
export async function silenceBuiltInHelp(notebooks: Record<string, boolean>): Promise<void> {
  const features = vscode.extensions.getExtension<TypeScriptFeatures>("vscode.typescript-language-features");
  // Someone who only opens Python's notebooks need not have it started.
  if (!features?.isActive && !Object.values(notebooks).includes(true)) return;
  (await features?.activate())?.getAPI(0)?.configurePlugin(SERVER_PLUGIN, { notebooks });
}
