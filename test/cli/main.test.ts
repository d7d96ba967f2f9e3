import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { useFolder } from "./run.ts";

const { newUser } = useFolder();
const key = generateKeyPairSync("ed25519").privateKey.export({ format: "pem", type: "pkcs8" });

test.each([[[]], [["calc", "1", "--format"]], [["mine", "--bits"]], [["mine", "--bits", "64"]]])(
  "a private key that is pasted after %j is not repeated",
  async (before) => {
    const { code, stderr } = await newUser().run(...before, key);
    expect([code, stderr]).toEqual([2, expect.stringContaining("'-----BEGIN …'")]);
    expect(stderr).not.toContain(key.split("\n")[1]);
  },
);
