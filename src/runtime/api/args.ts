/** The arguments last given to `%args`, `%%`, `%main` or `%exec`. */
export const args: string[] = [];
