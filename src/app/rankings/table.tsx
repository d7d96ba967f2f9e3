import type { ReactNode } from "react";
import type { Ranked } from "../../protocol/answers.ts";
import { formatCount, formatScore } from "../_lib/text.ts";
import { Bar } from "../_ui/bar.tsx";
import { NameLink } from "../_ui/name-link.tsx";
import { Rank } from "../_ui/rank.tsx";

export function RankingTable({ label, items }: { label: string; items: readonly Ranked[] }): ReactNode {
  const best = Math.max(...items.map(({ score }) => score));
  return (
    <div className="card py-2 sm:py-2">
      <table aria-label={label} className="data-table table-fixed [&_:is(td,th)]:align-middle">
        <thead>
          <tr>
            <th className="w-11 sm:w-12">Rank</th>
            <th>Name</th>
            <td className="w-1/4 max-sm:hidden" />
            <th className="w-22 text-right">Score</th>
            <th className="w-20 text-right max-sm:hidden">Primes</th>
            <th className="w-18 text-right sm:w-24">Largest</th>
          </tr>
        </thead>
        <tbody>
          {items.map(({ rank, name, score, count, largest }) => (
            <tr key={name}>
              <td>
                <Rank rank={rank} />
              </td>
              <th scope="row">
                <span className="flex">
                  <NameLink name={name} />
                </span>
              </th>
              <td className="max-sm:hidden">
                <Bar whole={score / best} part={score / best} />
              </td>
              <td className="text-right font-semibold">{formatScore(score)}</td>
              <td className="text-right max-sm:hidden">{formatCount(count)}</td>
              <td className="text-right whitespace-nowrap text-muted">{largest} bits</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
