import type { Script } from "../../common/contract.ts";
import type { Shown } from "../../common/outputs.ts";
import type { Order, Report } from "../orders.ts";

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
  /** Gives a variable another value, even a constant. False if it is no plain variable. */
  replace(name: string, value: unknown): boolean;
  /** Runs a script, and gives its result in a box, so that a promise or a class with `then` is not awaited. */
  evaluate(script: Script): Promise<{ result: unknown }>;
  importModule(path: string): Promise<unknown>;
  render(value: unknown): Shown | undefined | Promise<Shown>;
}
