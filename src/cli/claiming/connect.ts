// What the commands that talk to a registry share. The client loads on first use, to keep start-up short.
import { Option } from "commander";
import type { Client, Keyring, Owner } from "../../client/index.ts";
import { messageOf, UsageError } from "../failure.ts";

/** Where `germain serve` listens by default. */
const LOCAL_SERVER = "http://127.0.0.1:3000";

export interface RegistryOptions {
  server: string;
  anyServer?: boolean;
}

export const SERVER_OPTION = new Option("--server <url>", "the registry").env("GERMAIN_SERVER").default(LOCAL_SERVER);

/** For commands that also use the keyring. */
export const ANY_SERVER_OPTION = new Option(
  "--any-server",
  "also use keys issued at another address, after a registry has moved",
);

export async function connect({ server }: RegistryOptions): Promise<Client> {
  const { createClient } = await import("../../client/client.ts");
  try {
    return createClient({ server: server || LOCAL_SERVER });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

export async function connectAsOwner(
  options: RegistryOptions,
): Promise<{ client: Client; keyring: Keyring; owner: Owner }> {
  const client = await connect(options);
  const { createOwner } = await import("../../client/owner.ts");
  const { openKeyring } = await import("../keyring/store.ts");
  const keyring = openKeyring();
  return { client, keyring, owner: createOwner(client, keyring, { anyServer: options.anyServer }) };
}
