import { createPrivateKey } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { read, refuseSecretText, SecretError } from "../../src/formats/read.ts";
import { modInv } from "../../src/math/integers/modular.ts";
import { armour, base64, bytesOf, cBytes, colonBytes, parametersPem, rfcWords, secret, wrap } from "./documents.ts";
import { PRIMES, values } from "./samples.ts";

const [p, q, third] = PRIMES[512].map(({ prime }) => prime);
const [{ prime: group }] = PRIMES[1024];
const [n, phi] = [p * q, (p - 1n) * (q - 1n)];
const d = modInv(65537n, phi);
const json = (object) => JSON.stringify(object, (_, value) => (typeof value === "bigint" ? `${value}` : value), 1);
const parts = { n, e: 65537n, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: modInv(q, p) };
const jwk = {
  kty: "RSA",
  ...Object.fromEntries(Object.entries(parts).map(([name, value]) => [name, bytesOf(value).toString("base64url")])),
};
const key = createPrivateKey({ key: jwk, format: "jwk" });
const [keyPem, keyDer] = [key.export({ type: "pkcs8", format: "pem" }), key.export({ type: "pkcs1", format: "der" })];
const sshField = (bytes) => Buffer.concat([Buffer.of(0, 0, bytes.length >> 8, bytes.length & 255), bytes]);
const sshKey = Buffer.concat([Buffer.from("ssh-rsa"), bytesOf(65537n), bytesOf(n)].map(sshField));

const KEYS = {
  PEM: keyPem,
  "PEM that is cut short": keyPem.slice(0, 300),
  "PEM without its start": keyPem.slice(100),
  "PEM without markers": keyPem.replace(/^-.*/gm, ""),
  DER: keyDer,
  "DER as hex": keyDer.toString("hex"),
  "DER in C": `unsigned char blob[] = {\n${cBytes(keyDer)}\n};`,
  "a Secret": secret({ "tls.key": keyPem }),
  JWK: json(jwk),
  "JWK with only its factors": json({ p: jwk.p, q: jwk.q }),
  "JWK in a string": json({ prime: third, key: json(jwk) }),
  "a small key": '{"n": 1081, "d": 3, "p": 23, "q": 47}',
  XML: `<RSAKeyValue><P>${base64(bytesOf(p))}</P><DP>${base64(bytesOf(parts.dp))}</DP></RSAKeyValue>`,
  "OpenSSL's text": `modulus:\n${colonBytes(n)}\nprime1:\n${colonBytes(p)}`,
  "RSA's names": `prime1: ${p}\nprime2: ${q}`,
  "Paillier's names": json({ p, lambda: d }),
  "p and q alone": `p = ${p}\nq = ${q}`,
  "p and q of two sizes": json({ pPrime: group, qPrime: q }),
  "p and q, wrapped": `p =\n${rfcWords(p)}\nq =\n${rfcWords(q)}`,
  "p and q in a table": `name,p,q\nweb,${p},${q}`,
  "p and q in two bases": json({ p: { base10: p }, q: { base16: q.toString(16) } }),
  "p and q in code": `p = int("${p}")\nq = int("${q}")`,
  "a secret's name": `secret_prime = ${p}`,
  "a secret's name above": `private_key:\n  p: ${p}`,
  "a secret's name in JSON": json({ privateKey: { p } }),
  "a modulus under any name": json({ prime: p, x: { y: [n] } }),
  "a modulus in a list": `${n}\n23\n${p}`,
  "a modulus in hex": `${p}\nw = 0x${n.toString(16)}`,
  "a modulus in base64": json({ p, w: base64(bytesOf(n)) }),
  "a modulus in bytes": json({ p, w: [...bytesOf(n)] }),
  "a modulus in a comment": `${p}\n# ${wrap(`${n}`, 70, "\n# ")}`,
  "a modulus in thousands": `p = ${p}\nw = ${n.toLocaleString("en")}`,
  "a modulus in an SSH key": `p = ${p}\nssh-rsa ${base64(sshKey)} me`,
  "Paillier's generator": json({ p, w: n, g: n + 1n }),
  "the square of a modulus": `${p}\n${n * n}`,
  "a group's order": `${p}\n${phi}`,
  "the halves of safe primes": json({ P: p >> 1n, NTilde: n }),
  "a factor as parameters, beside its key": parametersPem([p, 2n]) + keyPem,
  "a factor beside its key": `${keyPem}${q}`,
  "gzip of base64": gzipSync(base64(json({ p, w: n }))),
  "JSON that is cut short": json({ p, w: n, x: 1 }).slice(0, -5),
  "far apart in a long list of two sizes": [
    p,
    ...Array(3000)
      .fill(0)
      .flatMap((_, i) => [third + BigInt(12 * i), group]),
    n,
  ].join(",\n"),
};

function refusalOf(file) {
  try {
    read(file);
  } catch (error) {
    return error;
  }
}

test.each(Object.entries(KEYS))("%s is refused, and not quoted", (_, file) => {
  const error = refusalOf(file);
  expect(error).toBeInstanceOf(SecretError);
  expect(error.message).toMatch(/private key/);
  expect(error.message).not.toMatch(/\d{6}|[0-9a-f]{8}|[\w+/]{16}/i);
});

test.each([
  `${p}`.replace(/(?<=.{20})./, "O"),
  `${p} x`,
  `x ${p.toString(16)}`,
  `[${p}x, 1]`,
  `[1, ${p}.]`,
  `# seed: ${p}`,
  `${wrap(p.toString(16), 2, " ")} x`,
  `z ${wrap(p.toString(16), 2, ":")}`,
  `prime,x\n${p} 23,1`,
  `{"error": "${p}"}`,
])("the message for damaged input %# quotes no long number", (text) => {
  const digits = refusalOf(text).message.replace(/[\s:]/g, "");
  for (const spelling of [`${p}`, p.toString(16)])
    for (let at = 0; at < spelling.length - 8; at++) expect(digits).not.toContain(spelling.slice(at, at + 8));
});

test.each([
  [`p = ${group}\nq = ${group >> 1n}\ng = 4\ny = ${n}\norder = ${group - 1n}`, [group]],
  [`p = ${p}\nq = ${p >> 1n}\np = ${q}\nq = ${q >> 1n}`, [p, q]],
  [`p = ${p + 2n}\nq = ${p >> 1n}`, [p + 2n]],
  [`p = ${2n ** 70n * q + 1n}\nq = ${q}\norder = ${2n ** 70n * q}`, [2n ** 70n * q + 1n]],
  [`prime1: ${p}\nprime2: ${q}\nprime3: ${third}`, [p, q, third]],
  [`p = ${q}\nweb: ${p} ${p}`, [q, p, p]],
  [`${p}\n${p}\n${3n * p}`, [p, p, 3n * p]],
  [`private-key:\n${colonBytes(d >> 700n)}\nP:\n${colonBytes(group)}`, [group]],
  [keyPem + parametersPem([group, 2n]), [group]],
  [`lambda: arn:aws:lambda:eu-west-1:1:function:web\n${parametersPem([group, 2n])}`, [group]],
  [secret({ "tls.key": keyPem, "dh.pem": parametersPem([group, 2n]) }), [group]],
  [armour("ENCRYPTED PRIVATE KEY", keyDer.toReversed()) + parametersPem([group, 2n]), [group]],
])("case %# gives nothing away, and reads", (text, expected) => expect(values(text)).toEqual(expected));

test("a note is held to the same test, with the numbers that go with it", () => {
  expect(() => refuseSecretText(keyPem, [])).toThrow(SecretError);
  expect(() => refuseSecretText(`A factor of ${n}`, [{ value: p }])).toThrow(SecretError);
  expect(() => refuseSecretText(`The next after ${q}`, [{ value: p }])).not.toThrow();
});
