/** Tells from its first bytes what a file is, whatever its name. */
import { decodeText } from "../common/text.ts";

const SIGNATURES = {
  gzip: [0x1f, 0x8b],
  zip: [0x50, 0x4b, 3, 4],
  /** The container of `.xls`, and of any workbook with a password. */
  compound: [0xd0, 0xcf, 0x11, 0xe0],
  parquet: [0x50, 0x41, 0x52, 0x31, 0x15],
};

export function signatureOf(bytes: Uint8Array): keyof typeof SIGNATURES | undefined {
  const names = Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[];
  return names.find((name) => SIGNATURES[name].every((byte, at) => bytes[at] === byte));
}

export function startOf(data: string | Uint8Array): string {
  return (typeof data === "string" ? data.slice(0, 2000) : decodeText(data.subarray(0, 2000))).trimStart();
}

/** What to say of a file that was saved in place of the data. */
export function describeWrongFile(data: string | Uint8Array, label: string): string | undefined {
  const start = startOf(data);
  if (/^version https:\/\/git-lfs\./.test(start)) {
    return `${label} is a Git LFS pointer, and not the data. Run \`git lfs pull\`, or download the file itself`;
  }
  if (/^(?:[45]\d\d:? [a-z]+(?: [a-z]+)*|not found)\s*$|^(?:<\?xml[^>]*>\s*)?<Error>/i.test(start)) {
    return `${label} is a server's error message, and not the data. Check its address, and download it again`;
  }
  // Many sites export a table as HTML, and name it .xls.
  const other = /\.xls$/i.test(label) ? ". If a spreadsheet program shows the data, save it from there as .xlsx" : "";
  const isPage = start.startsWith("<") && /<(?:!doctype html|html|head|body|table)[\s>]/i.test(start);
  return isPage
    ? `${label} is an HTML page, and not the data. Download the file itself, as by the "Raw" or "Download" link on that page${other}`
    : undefined;
}
