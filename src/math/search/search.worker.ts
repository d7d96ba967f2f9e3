import { serve } from "../threads.ts";
import { perform } from "./tasks.ts";

serve(perform);
