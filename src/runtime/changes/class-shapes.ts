import { isObject, isSameParts, membersOf } from "./contents.ts";

const { getOwnPropertyDescriptor, getPrototypeOf, isExtensible } = Reflect;

const shapes = new WeakMap<object, unknown[]>();

/** Notes how a class or an enum is when it has just been made. */
export function noteShape(value: unknown): void {
  if (isObject(value)) shapes.set(value, shapeOf(value));
}

/** Whether it is still so, with no method replaced and no member added. */
export function hasKeptShape(value: unknown): boolean {
  const shape = isObject(value) ? shapes.get(value) : undefined;
  return shape !== undefined && isSameParts(shape, shapeOf(value as object));
}

function shapeOf(value: object): unknown[] {
  const prototype: unknown = typeof value === "function" && getOwnPropertyDescriptor(value, "prototype")?.value;
  return [value, ...(isObject(prototype) ? [prototype] : [])].flatMap((object) => [
    getPrototypeOf(object),
    isExtensible(object),
    ...membersOf(object),
  ]);
}
