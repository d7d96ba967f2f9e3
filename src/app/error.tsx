"use client";
import type { ReactNode } from "react";
import { DeadEnd } from "./_ui/states.tsx";

export default function Failed(): ReactNode {
  return (
    <DeadEnd title="This page failed to load" detail="The keys and finds stored in this browser are not affected.">
      {/* Only a reload fetches a script that failed to arrive. */}
      <button className="button primary" onClick={() => location.reload()}>
        Try again
      </button>
    </DeadEnd>
  );
}
