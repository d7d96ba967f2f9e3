import type { ReactNode } from "react";
import { PageTitle } from "../_ui/states.tsx";
import { Submit } from "./submit.tsx";

export const metadata = { title: "Submit a prime" };

export default function Page(): ReactNode {
  return (
    <>
      <PageTitle title="Submit a prime">
        See how a number stands before you send it. If it is a safe prime and you are first, its key is yours.
      </PageTitle>
      <Submit />
    </>
  );
}
