/** Webpack's name for the folder that this script came from. */
declare const __webpack_public_path__: string;

/** The address of the kernel's files, with a slash at its end. */
export function kernelFolder(): string {
  return new URL("tsnb/", new URL(__webpack_public_path__, location.href)).href;
}
