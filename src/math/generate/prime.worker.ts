import { tryForPrime } from "./find-prime.ts";
import { serve } from "../threads.ts";

serve(tryForPrime);
