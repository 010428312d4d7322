import { LIGHT_DOM, PLOT_DOM } from "../common/compiled-code.ts";

const DOCUMENT = `globalThis[Symbol.for("${LIGHT_DOM}")]`;
/** Observable Plot's way of asking for one. */
const PAGE_DOCUMENT = /typeof window !== "undefined" \? window\.document : (undefined|void 0)/g;
const CREATES = /(?<![\w.$])document\.create(Element|ElementNS|TextNode)\(/;
const CHECKS_OR_DECLARES =
  /typeof document|^(export )?(const|let|var|function|import) [^=(\n]*(?<![\w$])document(?![\w$])/m;

/**
 * Gives a light `document` to an ES module of a package that cannot do without one. It is the module's own variable:
 * a global one would make other libraries take the kernel for a page. `provider` is the module that sets it up.
 */
export function withLightDom(source: string, provider: string): string {
  const offered = source.replace(PAGE_DOCUMENT, `globalThis[Symbol.for("${PLOT_DOM}")]`);
  const needsVariable = CREATES.test(source) && !CHECKS_OR_DECLARES.test(source);
  if ((offered === source && !needsVariable) || source.startsWith("#!")) return source;
  return `import ${JSON.stringify(provider)}; ${needsVariable ? `const document = ${DOCUMENT}; ` : ""}${offered}`;
}
