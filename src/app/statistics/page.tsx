import type { ReactNode } from "react";
import { PageTitle } from "../_ui/states.tsx";
import { Dashboard } from "./dashboard.tsx";

export const metadata = { title: "Statistics" };

export default function Page(): ReactNode {
  return (
    <>
      <PageTitle title="Statistics">
        What the registry holds, how it has grown, its records, and what it asks of the next prime.
      </PageTitle>
      <Dashboard />
    </>
  );
}
