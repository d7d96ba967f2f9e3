import pg from "pg";
import { SetupError } from "../settings.ts";

const BOUND_MECHANISM = "SCRAM-SHA-256-PLUS";
/** What a server sends to ask for a weaker login, or to let the client in. */
const SKIPS_PROOF = new Set([
  "authenticationCleartextPassword",
  "authenticationMD5Password",
  "authenticationOk",
  "readyForQuery",
]);

/**
 * A client for channel_binding=require. pg binds when the server offers to, and otherwise logs in any other way,
 * which is just what a relay in the middle would ask for. This one hangs up instead, before it has sent a password.
 */
export class BoundClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    const { connection } = this;
    let proven = false;

    function refuse(): void {
      // The rest of a login may have arrived already, and must not complete it.
      connection.removeAllListeners("readyForQuery");
      connection.stream.destroy();
      connection.emit(
        "error",
        new SetupError(
          "The database's URL has channel_binding=require, but the server offers no such login. That takes a SCRAM password, and TLS that ends at the server which checks it.",
        ),
      );
    }

    // pg announces each message here before it acts on it.
    connection.on("message", ({ name, mechanisms }: { name: string; mechanisms?: string[] }) => {
      // pg fails the login if the proof in this message is wrong.
      if (name === "authenticationSASLFinal") proven = true;
      const unbound = name === "authenticationSASL" ? !mechanisms?.includes(BOUND_MECHANISM) : SKIPS_PROOF.has(name);
      if (unbound && !proven) refuse();
    });
  }
}
