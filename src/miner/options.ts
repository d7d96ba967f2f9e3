export {
  MAX_SEARCH_BITS as MAX_MINED_BITS,
  MAX_THREADS,
  MIN_SEARCH_BITS as MIN_MINED_BITS,
} from "../math/search/limits.ts";
