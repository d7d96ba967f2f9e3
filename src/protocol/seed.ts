export * from "../math/dh/seed.ts";
