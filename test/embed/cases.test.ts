import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/embed.ts";

// Edge cases run in JupyterLite, on the same workers. Here are those whose files and input take another way.
const isFor = ({ title }) =>
  title.startsWith("conformance") || /the file system|capture keeps|completion of all/.test(title);

declareCases(test, loadCases("browser").filter(isFor));
