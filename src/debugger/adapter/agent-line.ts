import { type Deferred, deferred } from "../../common/deferred.ts";
import type { Order, Orders } from "../orders.ts";

type Answer<K extends keyof Orders> = Awaited<ReturnType<Orders[K]>>;

/** Gets orders to the agent whether its runtime is idle, busy or paused. */
export class AgentLine {
  readonly #send: (order: Order) => void;
  readonly #open = new Map<number, { order: Order; answer: Deferred<unknown> }>();
  #arrival = deferred<void>();
  #last = 0;

  constructor(send: (order: Order) => void) {
    this.#send = send;
  }

  order<K extends keyof Orders>(name: K, argument: Parameters<Orders[K]>[0]): Promise<Answer<K>> {
    const order = { id: ++this.#last, name, argument } as Order;
    const answer = deferred<unknown>();
    this.#open.set(order.id, { order, answer });
    this.#send(order);
    this.#arrival.resolve();
    this.#arrival = deferred();
    return answer.promise as Promise<Answer<K>>;
  }

  /** For an order whose answer nothing needs. */
  tell<K extends keyof Orders>(name: K, argument: Parameters<Orders[K]>[0]): void {
    this.order(name, argument).catch(() => {});
  }

  /** For a runtime that blocks. */
  async take(after: number, waits: boolean): Promise<string> {
    if (waits && this.#last <= after) await this.#arrival.promise;
    return JSON.stringify([...this.#open.values()].map(({ order }) => order).filter(({ id }) => id > after));
  }

  settle({ id, value, error }: { id: number; value?: unknown; error?: string }): void {
    const answer = this.#open.get(id)?.answer;
    this.#open.delete(id);
    if (error === undefined) answer?.resolve(value);
    else answer?.reject(new Error(error));
  }

  abandon(reason: string): void {
    for (const id of this.#open.keys()) this.settle({ id, error: reason });
  }
}
