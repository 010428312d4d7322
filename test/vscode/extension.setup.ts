import { test } from "@playwright/test";
import { installExtension } from "./code-server.ts";

test("VS Code installs the file that tsnb vscode writes", installExtension);
