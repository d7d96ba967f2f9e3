import { fail, filesUnder, fs, isWritable, path, ROOT } from "./project.mjs";
import { withBuildLock } from "./running.mjs";

/**
 * @typedef {object} Step
 * @property {string} label
 * @property {string} output the file or folder that it makes; removing that redoes the step
 * @property {string} [stamp] the file that records what the output was made from; by default, one in the output
 * @property {string[]} inputs files and folders
 * @property {string[]} [except] folders among the inputs that do not count
 * @property {string} [variant] whatever else the output depends on
 */

/** A file that changed this lately could change again within the same tick of its file system's clock. */
const SETTLING_MS = 2000;

/** @param {string} file */
function textOf(file) {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
}

/**
 * A hash of the inputs' contents. Every command in a checkout asks for it, so it is remembered for as long as no
 * file's name, size or time of change differs.
 * @param {Step} step
 */
function digestOf({ label, inputs, except, variant = "" }) {
  const files = inputs.flatMap((entry) => filesUnder(entry, except));
  const stats = files.map((file) => fs.statSync(`${ROOT}/${file}`));
  const state = JSON.stringify([variant, files, stats.map(({ size, ctimeMs }) => [size, ctimeMs])]);
  const memo = `${ROOT}/node_modules/.cache/germain/${label}`;
  const [remembered = "", rememberedState] = textOf(memo).split("\n");
  if (rememberedState === state) return remembered;

  const settled = stats.every(({ ctimeMs }) => ctimeMs < Date.now() - SETTLING_MS);
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256").update(variant);
  for (const file of files) hash.update(`\0${file}\0`).update(fs.readFileSync(`${ROOT}/${file}`));
  const digest = hash.digest("hex");
  try {
    fs.mkdirSync(path.dirname(memo), { recursive: true });
    if (settled) fs.writeFileSync(memo, `${digest}\n${state}`);
  } catch {
    // A read-only checkout hashes each time.
  }
  return digest;
}

/**
 * Runs `action`, unless the output was made from these very inputs.
 * @param {Step} step
 * @param {() => void} action
 */
export function perform(step, action) {
  const stamp = path.join(ROOT, step.stamp ?? `${step.output}/.germain-stamp`);
  const digest = digestOf(step);
  const isDone = () => fs.existsSync(path.join(ROOT, step.output)) && textOf(stamp) === digest;
  if (isDone()) return;
  if (!isWritable(ROOT)) fail(`The build is out of date, and ${ROOT} is read-only. Run "npm run build" as its owner.`);
  withBuildLock(() => {
    if (isDone()) return;
    console.error(`germain: ${step.label}…`);
    // A step that fails halfway must not pass for the one before it.
    fs.rmSync(stamp, { force: true });
    action();
    fs.mkdirSync(path.dirname(stamp), { recursive: true });
    fs.writeFileSync(stamp, digest);
  });
}
