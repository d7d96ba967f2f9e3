import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll } from "vitest";
import { tempDir } from "../support/server.ts";
import { mustRun } from "./support.ts";

export const TARBALL = path.resolve("public/germain-tools.tgz");

/** A project that has germain-tools alone, installed with no network, no cache and no scripts. */
export function useToolsProject() {
  const project = tempDir();
  beforeAll(async () => {
    writeFileSync(path.join(project, "package.json"), '{"type": "module"}');
    const flags = ["--offline", "--ignore-scripts", "--no-audit", "--no-fund", `--cache=${project}/.cache`];
    await mustRun("npm", ["install", ...flags, TARBALL], { cwd: project });
  });
  afterAll(() => rmSync(project, { recursive: true }));

  function write(name: string, text: string) {
    writeFileSync(path.join(project, name), text);
    return path.join(project, name);
  }
  return { project, write };
}
