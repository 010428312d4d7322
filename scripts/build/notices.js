import { readdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";

/** Copied, where the others are bundled. */
const COPIED = ["node_modules/@types/node/", "node_modules/undici-types/"];

/** Gathers the licences of the packages whose files went into dist/. */
export async function writeNotices(inputs) {
  const folders = new Set(
    [...inputs, ...COPIED].flatMap((path) =>
      /node_modules\/(?!.*\/node_modules\/)(@[^/]+\/)?[^/]+/.test(path)
        ? [/^(?:\(disabled\):)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)[1]]
        : [],
    ),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|thirdpartynotice)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => readFileSync(`${folder}/${file}`, "utf8"))].join(
      "\n\n",
    );
  });
  await writeFile("dist/web/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n`));
}
