import type { AskKernel, ViewQuestion, ViewTopic, ViewTopics } from "../common/views.ts";

/** One view's way to its value in the kernel. */
export class KernelLine {
  /** Whether the last question found no kernel, or one that does not hold the value. */
  isLost = false;
  /** Called when `isLost` changes. */
  onChange = (): void => {};
  onProblem: (message: string) => void = () => {};
  readonly #id: string;
  readonly #ask: AskKernel;

  constructor(id: string, ask: AskKernel) {
    this.#id = id;
    this.#ask = ask;
  }

  /** With no answer, one of the listeners has been told why. */
  async ask<T extends ViewTopic>(topic: T, fields: ViewTopics[T][0]): Promise<ViewTopics[T][1] | undefined> {
    const question = { topic, ...fields } as ViewQuestion;
    const { answer, problem } = (await this.#ask({ id: this.#id, question }).catch(() => undefined)) ?? {};
    const isLost = answer === undefined && problem === undefined;
    if (isLost !== this.isLost) {
      this.isLost = isLost;
      this.onChange();
    }
    if (problem !== undefined) this.onProblem(problem);
    return answer as ViewTopics[T][1] | undefined;
  }

  /** It also ends when the cell runs again, which is no reason to change an output that is about to be replaced. */
  async watch(version: number): Promise<ViewTopics["watch"][1] | undefined> {
    const reply = await this.#ask({ id: this.#id, question: { topic: "watch", version } }).catch(() => undefined);
    return reply?.answer as ViewTopics["watch"][1] | undefined;
  }

  check(): void {
    void this.ask("check", {});
  }
}
