/** Safari's names for code that is in no function. */
const NAMELESS = /^(?:(?:module|eval|global) code|anonymous|starDefault)$/;

/** An error's stack as V8 writes it. Firefox and Safari leave out the message, and write a frame as `name@place`. */
export function stackInV8Form(heading: string, stack: string): string {
  const lines = stack.split("\n").filter(Boolean);
  if (stack.startsWith(heading) || !lines.every((line) => /^[^@]*@(?:\S*|\[native code\]|.* > .*)$/.test(line))) {
    return stack;
  }
  const frames = lines.flatMap((line) => {
    const at = line.indexOf("@");
    const [name, place] = [line.slice(0, at).replace(/^async[ *]/, ""), line.slice(at + 1)];
    // Firefox names a nameless function after those around it, as `outer/<`.
    const isNamed = name !== "" && !name.endsWith("<") && !NAMELESS.test(name);
    return /:\d+:\d+$/.test(place) ? [`    at ${isNamed ? `${name} (${place})` : place}`] : [];
  });
  return [heading, ...frames].join("\n");
}

/** The stack of an error, or of anything that is printed as one. */
export function stackOf(error: Error): unknown {
  const { stack } = error as { stack?: unknown };
  return typeof stack === "string" ? stackInV8Form(Error.prototype.toString.call(error), stack) : stack;
}
