import { findPrime } from "./prime-search.ts";
import { serve } from "../threads.ts";

serve(findPrime);
