import { log } from "./log.ts";
import { openRegistry, type Registry } from "./registry/registry.ts";
import { readSettings, SetupError } from "./settings.ts";

// Next loads this module once for each router, and again on each change in development. All must share one pool and queue.
const shared = globalThis as { germainRegistry?: Promise<Registry> };

async function open(): Promise<Registry> {
  const settings = readSettings();
  if (!settings.databaseUrl) {
    throw new SetupError(
      "This registry has no database. Set DATABASE_URL to a PostgreSQL connection URL, and deploy again.",
    );
  }
  return openRegistry(settings.databaseUrl, settings);
}

/** This process's registry. It opens on first use, and tries again on the next use if that fails. */
export async function processRegistry(): Promise<Registry> {
  try {
    const registry = await (shared.germainRegistry ??= open());
    if (log.level !== registry.settings.logLevel) log.level = registry.settings.logLevel;
    return registry;
  } catch (error) {
    shared.germainRegistry = undefined;
    throw error;
  }
}
