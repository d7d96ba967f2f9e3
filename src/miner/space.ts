export { MAX_SEARCH_BITS as MAX_MINED_BITS, MIN_SEARCH_BITS as MIN_MINED_BITS } from "../math/search/space.ts";
