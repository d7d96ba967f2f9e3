import type { ReactNode } from "react";
import { requestOrigin } from "../_lib/request.ts";
import { PageTitle } from "../_ui/states.tsx";
import { Miner } from "./miner.tsx";

export const metadata = { title: "Mine a prime" };

export default async function Page(): Promise<ReactNode> {
  return (
    <>
      <PageTitle title="Mine a prime">
        The search runs on this device, while this page is open. It starts from the hash of a public seed, so anyone can
        check that you had no room to hide a trapdoor.
      </PageTitle>
      <Miner origin={await requestOrigin()} />
    </>
  );
}
