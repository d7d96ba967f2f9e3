import { run } from "../project.mjs";

// `generate` never runs the schema engine, but downloads it unless this names an executable.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
run(process.execPath, ["node_modules/prisma/build/index.js", "generate", "--no-hints"], {
  env,
  stdio: ["ignore", "ignore", 2],
});
