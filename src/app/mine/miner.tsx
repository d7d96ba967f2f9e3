"use client";
import { type ReactNode, useState } from "react";
import { candidateOf } from "../_claim/candidate.ts";
import { useClaims } from "../_claim/use-claims.ts";
import { Failure } from "../_ui/states.tsx";
import { Finds } from "./finds.tsx";
import { Meter } from "./meter.tsx";
import { Settings } from "./settings.tsx";
import { useFinds } from "./use-finds.ts";
import { useMining } from "./use-mining.ts";

export function Miner(): ReactNode {
  const [autoClaim, setAutoClaim] = useState(false);
  const claims = useClaims();
  const finds = useFinds();
  const { run, start, stop } = useMining(({ prime, seed }) => {
    finds.keep({ prime, seed });
    if (autoClaim) void claims.claim([candidateOf(prime, seed)]);
  });
  return (
    <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[25rem_minmax(0,1fr)]">
      <Settings state={run.state} onStart={start} onStop={stop}>
        <label className="flex items-center gap-2 text-sm/6">
          <input
            type="checkbox"
            className="size-4"
            checked={autoClaim}
            onChange={({ target }) => setAutoClaim(target.checked)}
          />
          Claim each find automatically
        </label>
      </Settings>
      <div className="grid grid-cols-1 gap-4">
        <Meter run={run} />
        <Failure error={finds.error && `${finds.error.message} Download your finds before you leave this page.`} />
        <Finds finds={finds} claims={claims} />
      </div>
    </div>
  );
}
