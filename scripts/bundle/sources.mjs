import { readFileSync } from "node:fs";
import path from "node:path";

/** `new URL("../x.worker.ts"`, with the worker's folder and name. */
const WORKER_ADDRESS = /new URL\("([^"]*?)([\w-]+\.worker)\.ts"/g;

/**
 * The workers that these modules start, as a bundler's entry points.
 * @param {string[]} modules
 * @returns {Record<string, string>}
 */
export function workersOf(modules) {
  const sources = modules.filter((file) => file.endsWith(".ts"));
  const starts = sources.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(WORKER_ADDRESS)].map(([, folder = "", name]) => [
      name,
      path.resolve(file, "..", folder, `${name}.ts`),
    ]),
  );
  return Object.fromEntries(starts);
}

/**
 * Makes one of the project's modules ready for bundling.
 * @param {string} source
 * @param {string} extension that of the built workers, which lie beside the files that start them
 */
export function adapt(source, extension) {
  return (
    source
      .replace(WORKER_ADDRESS, `new URL("./$2${extension}"`)
      // The named form would bring in all of zod, with its messages in every language.
      .replace('import { z } from "zod"', 'import * as z from "zod"')
  );
}
