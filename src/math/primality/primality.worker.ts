import type { PrimalityTask } from "./is-probably-prime.ts";
import { passesMillerRabin } from "./is-prime.ts";
import { serve } from "../threads.ts";

serve(({ n, rounds }: PrimalityTask) => passesMillerRabin(n, rounds));
