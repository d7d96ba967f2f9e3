import { serve } from "../threads.ts";
import { verifyBatch } from "./verify-many.ts";

serve(verifyBatch);
