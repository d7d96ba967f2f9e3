export * from "./miner.ts";
export type { Progress } from "../math/search/progress.ts";
