import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { readJson, ROOT } from "../project.mjs";

/** The folder of the innermost package in a path. */
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/**
 * The notices that bundled packages ask to have passed on with their code.
 * @param {string[]} modules
 */
export function licenceNotices(modules) {
  const files = modules.map((file) => path.relative(ROOT, file).replaceAll("\\", "/"));
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = readJson(`${folder}/package.json`);
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
      .map((file) => readFileSync(path.join(folder, file), "utf8").trim());
    return [`== ${name} ${version} (${license}) ==`, ...texts].join("\n\n");
  });
  return `${["The built files include code from these packages.", ...notices].join("\n\n\n")}\n`;
}
