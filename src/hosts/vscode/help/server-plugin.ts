/**
 * A plugin for the server behind VS Code's own TypeScript help. That takes each cell for a script of its own, so in
 * tsnb's notebooks it is made to say nothing.
 */
import { readFileSync, statSync } from "node:fs";
import type { LanguageService, server } from "typescript";
import { KERNEL_NAME } from "../../../common/version.ts";

/** Whether each open notebook is tsnb's, by the path of its URI. */
export interface PluginConfig {
  notebooks?: Record<string, boolean>;
}

/** Such as `^/vscode-notebook-cell/ts-nul-authority/home/me/a.ipynb#W0sZmlsZQ==`. */
const CELL = /^\^\/vscode-notebook-cell\/[^/]*(\/.*)#[^#]*$/s;

/** Each question's answer when there is nothing to say. Folding, brackets and colours need no other cell, and stay. */
const SILENCE: Partial<Record<keyof LanguageService | "getRegionSemanticDiagnostics", unknown>> = {
  getSyntacticDiagnostics: [],
  getSemanticDiagnostics: [],
  getSuggestionDiagnostics: [],
  getRegionSemanticDiagnostics: undefined,
  getCompletionsAtPosition: undefined,
  getQuickInfoAtPosition: undefined,
  getSignatureHelpItems: undefined,
  getDefinitionAtPosition: undefined,
  getDefinitionAndBoundSpan: undefined,
  getTypeDefinitionAtPosition: undefined,
  getImplementationAtPosition: undefined,
  findReferences: undefined,
  getRenameInfo: { canRename: false, localizedErrorMessage: "" },
  findRenameLocations: undefined,
  getCodeFixesAtPosition: [],
  getApplicableRefactors: [],
  provideInlayHints: [],
  // These would take an import out that only later cells use, and make `% cd` of `%cd`.
  organizeImports: [],
  getFormattingEditsForDocument: [],
  getFormattingEditsForRange: [],
  getFormattingEditsAfterKeystroke: [],
};

let config: PluginConfig = {};
const projects = new Set<server.Project>();
const verdicts = new Map<string, { time: number; isOurs: boolean }>();

export default function plugin(): server.PluginModule {
  return {
    create({ languageService, project, config: given }) {
      if (given.notebooks) config = given;
      projects.add(project);
      return new Proxy(languageService, {
        get(service, name: keyof typeof SILENCE) {
          const member = Reflect.get(service, name);
          if (!Object.hasOwn(SILENCE, name) || typeof member !== "function") return member;
          return (file: string | { fileName: string }, ...rest: unknown[]) =>
            isOurs(typeof file === "string" ? file : file.fileName)
              ? SILENCE[name]
              : member.call(service, file, ...rest);
        },
      });
    },
    onConfigurationChanged(given: PluginConfig) {
      config = given;
      for (const project of projects) {
        if (project.isClosed()) projects.delete(project);
        else project.refreshDiagnostics();
      }
    },
  };
}

function isOurs(fileName: string): boolean {
  const path = CELL.exec(fileName)?.[1];
  // The path of an untitled notebook has no slash of its own.
  return path !== undefined && (config.notebooks?.[path] ?? config.notebooks?.[path.slice(1)] ?? isSavedAsOurs(path));
}

/** The configuration comes after the first questions, and never to the second server, which answers on syntax. */
function isSavedAsOurs(uriPath: string): boolean {
  const path = uriPath.replace(/^\/(?=[a-z]:)/i, "");
  try {
    const time = statSync(path).mtimeMs;
    if (verdicts.get(path)?.time !== time) {
      const { metadata } = JSON.parse(readFileSync(path, "utf8"));
      verdicts.set(path, { time, isOurs: metadata?.kernelspec?.name === KERNEL_NAME });
    }
    return verdicts.get(path)?.isOurs ?? false;
  } catch {
    return false;
  }
}
