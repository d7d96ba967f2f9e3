import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { type RunningDatabase, startEmbedded } from "../db/embedded.ts";
import type { Settings } from "../settings.ts";

/** This code runs from `dist`. */
export const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));
export const IS_CHECKOUT = existsSync(path.join(PACKAGE_ROOT, "scripts/steps.mjs"));

/** An installed package keeps no data of its own, because npm replaces its folder. */
export function dataDir(settings: Settings): string {
  if (settings.dataDir) return path.resolve(settings.dataDir);
  if (IS_CHECKOUT) return path.join(PACKAGE_ROOT, ".data");
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? "Library/Application Support" : ".local/share";
  return path.join(XDG_DATA_HOME || LOCALAPPDATA || path.join(homedir(), usual), "germain");
}

/** The database that the settings name, or else the embedded one. */
export async function reachDatabase(settings: Settings): Promise<RunningDatabase> {
  return settings.databaseUrl
    ? { url: settings.databaseUrl, release: async () => undefined }
    : startEmbedded(dataDir(settings));
}
