/** A fault that the user can mend. It is shown as its message alone, with no stack. */
export class UserError extends Error {
  constructor(message: string, name = "Error") {
    super(message);
    this.name = name;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
