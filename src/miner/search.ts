export type { Find } from "./miner.ts";
