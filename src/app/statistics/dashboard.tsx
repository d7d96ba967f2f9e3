"use client";
import type { ReactNode } from "react";
import { trpc } from "../_lib/trpc.tsx";
import { FirstPrime } from "../_ui/first-prime.tsx";
import { Failure, Loading } from "../_ui/states.tsx";
import { Totals } from "../_ui/totals.tsx";
import { Bands } from "./bands.tsx";
import { Growth } from "./growth.tsx";
import { Records } from "./records.tsx";
import { Sizes } from "./sizes.tsx";
import { Transitions } from "./transitions.tsx";

export function Dashboard(): ReactNode {
  const { data, error, refetch } = trpc.statistics.useQuery(undefined, { refetchInterval: 30_000 });
  if (!data)
    return error ? <Failure error={error} retry={refetch} /> : <Loading what="Loading the statistics" rows={5} />;
  if (data.total === 0) return <FirstPrime detail="There is nothing to chart until the first prime is claimed." />;
  return (
    <div className="grid gap-7">
      <Totals statistics={data} />
      <div className="grid grid-cols-1 gap-4 lg:grid-cols-2">
        <Growth days={data.growth} />
        <Transitions bins={data.transitions} />
        <div className="col-span-full">
          <Records />
        </div>
        <Sizes sizes={data.sizes} />
        <Bands bands={data.bands} />
      </div>
    </div>
  );
}
