// Usage: npm run bench [-- NAME... --FLAG...]. Runs test/bench/NAME.bench.ts, or all of them, with the flags.
import { readdirSync } from "node:fs";
import path from "node:path";
import { ROOT, run } from "./project.mjs";
import { bundle } from "./steps.mjs";

const known = readdirSync(path.join(ROOT, "test/bench")).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const flags = process.argv.slice(2).filter((arg) => arg.startsWith("-"));
const names = process.argv.slice(2).filter((arg) => !arg.startsWith("-"));
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(", ")}.`);
  process.exit(2);
}

bundle();
for (const name of names.length > 0 ? names : known) {
  console.log(`\n## ${name}\n`);
  const preloads = ["--import", "tsx", "--import", "./test/support/typescript-workers.mjs"];
  run(process.execPath, [...preloads, `test/bench/${name}.bench.ts`, ...flags], { stdio: "inherit" });
}
