// The SDK, over this browser's keyring. Pages that most visitors only read load it on demand.
import { createClient } from "../../client/client.ts";
import { createKeyring } from "../../client/keyring.ts";
import { createOwner, type Owner } from "../../client/owner.ts";
import { read, update, updateTail } from "./stored-keyring.ts";

export const keyring = createKeyring({ read, update, updateTail });

export function owner(): Owner {
  // The CLI may know this registry by another address, and a key is only here because its owner imported it here.
  return createOwner(createClient({ server: location.origin }), keyring, { anyServer: true });
}
