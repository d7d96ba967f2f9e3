import type { ReactNode } from "react";

const PODIUM = 3;

export function Rank({ rank }: { rank: number }): ReactNode {
  const colours = rank <= PODIUM ? "bg-gold/20 text-warn" : "bg-sunken text-muted";
  return (
    <span
      className={`grid size-8 shrink-0 place-content-center rounded-full font-display text-base font-medium ${colours}`}
    >
      {rank}
    </span>
  );
}
