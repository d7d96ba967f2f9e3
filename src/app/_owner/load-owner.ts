import type { Owner } from "../../client/owner.ts";

export async function loadOwner(): Promise<Owner> {
  const { owner } = await import("./owner.ts").catch((cause: unknown) => {
    throw new Error(
      "Nothing was sent, because a part of this page failed to load. Check your connection, and reload.",
      { cause },
    );
  });
  return owner();
}
