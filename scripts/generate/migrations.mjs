// The SQL becomes a module, so that every bundle carries it and no file is read at run time.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const migrations = readdirSync("prisma/migrations")
  .filter((name) => /^\d+_/.test(name))
  .sort()
  // A checkout with other line ends must give the same checksums.
  .map((name) => ({
    name,
    sql: readFileSync(`prisma/migrations/${name}/migration.sql`, "utf8").replaceAll("\r\n", "\n"),
  }));

mkdirSync("src/generated", { recursive: true });
writeFileSync("src/generated/migrations.ts", `export const MIGRATIONS = ${JSON.stringify(migrations, null, 2)};\n`);
