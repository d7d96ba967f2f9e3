import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import tseslint from "typescript-eslint";

/** What each layer of `src` may import, besides itself. */
const LAYERS = {
  math: [],
  protocol: ["math"],
  formats: ["math", "protocol"],
  miner: ["math", "protocol"],
  client: ["math", "protocol", "formats"],
  server: ["math", "protocol", "formats", "miner"],
  cli: ["math", "protocol", "formats", "miner", "client", "server"],
  app: ["math", "protocol", "formats", "miner", "client", "server"],
  pages: ["server"],
};

function layerRule(layer, files, extraPatterns = []) {
  const barred = Object.keys(LAYERS).filter((other) => other !== layer && !LAYERS[layer].includes(other));
  const direction = {
    regex: `^(\\.\\./)+(${barred.join("|")})/`,
    message: `${layer} may import only: ${LAYERS[layer].join(", ") || "itself"}.`,
    // The client takes the router's type, and no code, from the server.
    allowTypeImports: layer === "client",
  };
  return {
    files,
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [direction, ...extraPatterns] }] },
  };
}

const noPrisma = { regex: "generated/prisma|^@prisma/", message: "Only server/registry and server/db touch Prisma." };

export default defineConfig(
  globalIgnores([
    ".next",
    "dist",
    "native/build",
    ".data",
    "src/generated",
    "next-env.d.ts",
    "test-results",
    "playwright-report",
  ]),
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } } },
  {
    files: ["src/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/await-thenable": "error",
    },
  },
  { files: ["src/app/**/*.{ts,tsx}"], extends: [reactHooks.configs.flat.recommended] },
  ...Object.keys(LAYERS).map((layer) => layerRule(layer, [`src/${layer}/**`], [noPrisma])),
  layerRule("server", ["src/server/registry/**", "src/server/db/**"]),
);
