// What cells find in every host.

/** Asks for a line of text, and blocks until it is given. `await input()` does not block. */
declare function prompt(message?: string, defaultValue?: string): string;

/** Asks a question, and blocks until it is answered. True for `y` or `yes`. */
declare function confirm(message?: string): boolean;
