/** How authors say in a comment that an example does not compile, on purpose. */
const TYPE_ERROR_WORDS = [
  /^\W*(?:error|wrong|bad|incorrect|illegal|not ok|nope|oops)(?:s?[:!,]|s?\s*$| -)/i,
  /\b(?:type|typescript|ts|compiler?|compile-time|compilation|static)[ -]errors?\b/i,
  /\b(?:mistakes?|not allowed|not assignable|is missing|TS\d{4})\b/i,
  /(?:n['’]t| not)(?: (?:work|compile|type-?check|exist)\b|\W*$)/i,
  /[❌✗✘🚫⛔💥👎]|^\s*[~^]{3}/u,
];

/** These may be said of a value that is refused at run time, which is no excuse for a method that does not exist. */
const RUN_TIME_ERROR_WORDS = [/^\W*(?:\w*error|invalid)(?:s?[:!,]|s?\s*$| -)/i, /\b(?:fails?|throws?|TypeError)\b/i];

/**
 * Whether such a comment stands on or next to one of these lines, or heads the run of lines that the first is in.
 * `near` has their indexes. `isMissingName` is for a member or an export that does not exist.
 */
export function isAnnounced(text: string, near: number[], isMissingName: boolean): boolean {
  const patterns = isMissingName ? TYPE_ERROR_WORDS : [...TYPE_ERROR_WORDS, ...RUN_TIME_ERROR_WORDS];
  const lines = text.split("\n");
  const isComment = (at: number): boolean => /^\s*(?:\/\/|\/?\*)/.test(lines[at] ?? "");
  const chosen = new Set(near);
  const addComments = (from: number, step: number): void => {
    for (let at = from; isComment(at); at += step) chosen.add(at);
  };
  for (const at of near) {
    addComments(at - 1, -1);
    addComments(at + 1, 1);
  }
  let top = near[0] ?? 0;
  while (lines[top - 1]?.trim() && !isComment(top - 1)) top--;
  addComments(top - 1, -1);
  return [...chosen].some((at) => {
    const comment = /(?:^|[\s;,)])(?:\/\/|\/\*)(.*)|^\s*\*(.*)/.exec(lines[at] ?? "");
    return comment !== null && patterns.some((pattern) => pattern.test(comment[1] ?? comment[2] ?? ""));
  });
}
