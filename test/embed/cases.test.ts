import { declareCases, loadCases } from "../support/cases.ts";
import { test } from "../support/embed.ts";

// Our own cases run in JupyterLite, on the same workers. Here are those whose files and input take another way.
const isFor = ({ title }) =>
  title.startsWith("shared") || /the file system|capture keeps|completion of all/.test(title);

declareCases(test, loadCases("browser").filter(isFor));
