import { element } from "../editor/dom.ts";

/** Buttons that go through pages, which are counted from 0. It is hidden while there is only one. */
export class Pager {
  readonly element = element("span", { className: "tsnb-pager" });
  readonly #buttons: { button: HTMLButtonElement; target(): number }[] = [];
  readonly #number = element("input", { type: "number", min: "1" });
  readonly #turn: (page: number) => void;
  #page = 0;
  #count = 1;

  /** `noun` names a page to a screen reader. */
  constructor(noun: string, turn: (page: number) => void) {
    this.#turn = turn;
    this.#number.ariaLabel = `Number of the ${noun}`;
    this.#number.onchange = () => this.turnTo(Math.floor(this.#number.valueAsNumber) - 1);
    this.element.append(
      this.#button("«", `First ${noun}`, () => 0),
      this.#button("‹", `Previous ${noun}`, () => this.#page - 1),
      this.#number,
      this.#button("›", `Next ${noun}`, () => this.#page + 1),
      this.#button("»", `Last ${noun}`, () => this.#count - 1),
    );
  }

  get page(): number {
    return this.#page;
  }

  show(page: number, count: number): void {
    this.#page = page;
    this.#count = Math.max(1, count);
    this.element.hidden = count <= 1;
    this.#number.max = String(this.#count);
    this.#number.value = String(page + 1);
    this.#number.style.width = `${String(this.#count).length + 3}ch`;
    // Not `disabled`, which would drop the focus on reaching the last page.
    for (const { button, target } of this.#buttons) button.ariaDisabled = String(this.#within(target()) === page);
  }

  turnTo(wanted: number): void {
    const [from, to] = [this.#page, Number.isNaN(wanted) ? this.#page : this.#within(wanted)];
    this.show(to, this.#count);
    if (to !== from) this.#turn(to);
  }

  #within(page: number): number {
    return Math.max(0, Math.min(page, this.#count - 1));
  }

  #button(sign: string, title: string, target: () => number): HTMLButtonElement {
    const button = element("button", { title, ariaLabel: title, onclick: () => this.turnTo(target()) }, sign);
    this.#buttons.push({ button, target });
    return button;
  }
}
