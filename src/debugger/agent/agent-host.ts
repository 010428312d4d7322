import type { Script } from "../../common/contract.ts";
import type { Shown } from "../../common/outputs.ts";
import type { Order, Report } from "../orders.ts";
import type { FunctionCopies, ScriptHandle } from "./function-copies.ts";

/** What the agent needs of the runtime that it is in. */
export interface AgentHost {
  report(report: Report): void;
  /** Blocks. Gives the orders after this one, and with `waits` at least one. */
  takeOrders(after: number, waits: boolean): Order[];
  obstacleToPausing(): string | undefined;
  /** Throws if the cell has been stopped. */
  checkForStop(): void;
  isProxy(value: unknown): boolean;
  /** The notebook's variables, as accessors. */
  notebook(): object;
  /** The `tsnb` module. */
  api: object;
  setDetours(detours: FunctionCopies | undefined): void;
  /** Runs a script at once, with the imports and the location of an earlier one, and gives its result. */
  evaluateBeside(script: Script, earlier: ScriptHandle): unknown;
  render(value: unknown): Shown | undefined | Promise<Shown>;
}
