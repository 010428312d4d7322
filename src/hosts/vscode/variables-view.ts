import type { DebugProtocol } from "@vscode/debugprotocol";
import * as vscode from "vscode";
import type { SpawnedKernel } from "./kernel/spawn-kernel.ts";

type Variable = DebugProtocol.Variable;

/** The variables of the notebook in front, as a tree. VS Code only asks for them while the view is open. */
export class VariablesView implements vscode.TreeDataProvider<Variable> {
  readonly #changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.#changes.event;
  readonly #kernel: () => SpawnedKernel | undefined;

  constructor(kernel: () => SpawnedKernel | undefined) {
    this.#kernel = kernel;
  }

  refresh(): void {
    this.#changes.fire(undefined);
  }

  async getChildren(parent?: Variable): Promise<Variable[] | undefined> {
    // A run or a restart makes a reference void, and the tree is refreshed after either.
    return this.#kernel()
      ?.variables(parent?.variablesReference ?? 0)
      .catch(() => undefined);
  }

  getTreeItem({ name, value, variablesReference }: Variable): vscode.TreeItem {
    const { Collapsed, None } = vscode.TreeItemCollapsibleState;
    return Object.assign(new vscode.TreeItem(name, variablesReference ? Collapsed : None), {
      description: value,
      tooltip: value,
      accessibilityInformation: { label: `${name}: ${value}` },
    });
  }
}
