import { UserError } from "../common/errors.ts";
import type { Content } from "./messages.ts";

interface FieldTypes {
  string: string;
  number: number;
  boolean: boolean;
  object: Content;
}

/** Reads one field of a request, which is required unless it has a fallback. */
export function field<T extends keyof FieldTypes>(
  content: Content,
  name: string,
  type: T,
  fallback?: FieldTypes[T],
): FieldTypes[T] {
  const value = content[name] ?? fallback;
  if (typeof value !== type) throw new UserError(`The request's "${name}" must be of type ${type}`, "BadRequest");
  return value as FieldTypes[T];
}
