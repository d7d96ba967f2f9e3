import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read, readNumbers } from "../../src/formats/read.ts";
import { FORMATS, writePrime } from "../../src/formats/write.ts";
import { writeCArrays } from "../../src/formats/write-c.ts";
import { der, derInteger, SEQUENCE } from "../../src/math/integers/der.ts";
import { primeOfNamedGroup } from "../../src/protocol/groups.ts";
import {
  armour,
  base64,
  bytesOf,
  cBytes,
  colonBytes,
  indent,
  moduliLine,
  parametersDer,
  parametersPem,
  rfcWords,
  secret,
  wrap,
} from "./documents.ts";
import { chunks, PRIMES, values, written } from "./samples.ts";

const [{ prime: p, seed }, { prime: p2 }] = PRIMES[1024];
const [a, b, c] = PRIMES[256].map(({ prime }) => prime);
const q = p >> 1n;
const hex = p.toString(16).toUpperCase();
const pem = parametersPem([p, 2n]);
const binary = parametersDer([p, 2n]);
const certificate = armour("CERTIFICATE", Buffer.alloc(200, "certificate"));
const quoted = (text, joint) =>
  chunks(text, 64)
    .map((piece) => `"${piece}"`)
    .join(joint);
const dump = (bytes, line) =>
  chunks(bytes.toString("hex"), 32)
    .map((row, i) => line((16 * i).toString(16).padStart(8, "0"), row))
    .join("\n");
const pageBreak = "\n\n\nAuthor      Standards Track      [Page 4]\n\f\nRFC 9999      Groups      May 2026\n\n\n";
const dhKey = (oid, parameters) =>
  der(
    SEQUENCE,
    der(SEQUENCE, der(6, Buffer.from(oid, "hex")), parameters),
    der(3, Uint8Array.of(0), derInteger(q - 5n)),
  );

const WRAPPED = {
  gzip: gzipSync(pem),
  "gzip of DER, twice": gzipSync(gzipSync(binary)),
  "gzip in two members": Buffer.concat([gzipSync(pem.slice(0, 90)), gzipSync(pem.slice(90))]),
  "base64 of PEM": base64(pem),
  "wrapped base64 of PEM": wrap(base64(pem), 76),
  "base64url of PEM": Buffer.from(pem).toString("base64url"),
  "base64 of base64": base64(base64(pem)),
  "base64 of UTF-16": base64(Buffer.from(`\ufeff${pem}`, "utf16le")),
  "base64 of gzip": base64(gzipSync(pem)),
  "base64 of decimal": base64(`${p}\n`),
  "xxd -p of PEM": wrap(Buffer.from(pem).toString("hex"), 60),
  xxd: dump(binary, (offset, row) => `${offset}: ${wrap(row, 4, " ")}  ....`),
  "hexdump -C":
    dump(binary, (offset, row) => `${offset}  ${wrap(row, 2, " ")}  |....|`) +
    `\n${binary.length.toString(16).padStart(8, "0")}`,
  "Compose's log": `Attaching to web-1\n${indent(pem, "web-1  | ")}db-1   | ready on 5432\n`,
  "Compose's log of moduli": indent(moduliLine(p), "ssh_1 | "),
  "a log with times": pem.replace(/^(?=.)/gm, (_, at) => `2026-01-31T12:00:00.${at}Z `),
  "a log with times in brackets": `[2026-01-31 12:00:00] starting\n${indent(pem, "[2026-01-31 12:00:01] ")}`,
  syslog: indent(`${p}\n`, "Jan 31 12:00:00 host unit[7]: "),
  "a mail, quoted three times": indent(`p:\n${wrap(hex, 60)}\nq:\n${wrap(q.toString(16), 60)}`, ">>> "),
  "a diff": `--- /dev/null\n+++ b/dh.pem\n@@ -0,0 +1,5 @@\n${indent(pem, "+")}`,
  "numbered lines": pem.replace(/^(?=.)/gm, (_, at) => `${`${at}`.padStart(6)}\t`),
};

const EMBEDDED = {
  "a Secret": secret({ "tls.crt": certificate, password: a.toString(16), "dh.pem": pem }),
  "a Secret with DER": secret({ "dh.der": binary }),
  "a Secret with moduli": secret({ moduli: `# Time Type\n${moduliLine(p)}` }),
  "a Secret in JSON": JSON.stringify(
    { kind: "Secret", data: { "ca.crt": base64(certificate), "dh.pem": base64(pem) } },
    null,
    2,
  ),
  "wrapped base64 in YAML": `dhparam: !!binary |\n${indent(wrap(base64(pem), 76), "  ")}\nport: 443\n`,
  "base64 in a variable": `PORT=443\nexport DH_B64="${base64(pem)}"\n`,
  "YAML with lists": `ports:\n  - 80\n  - 587\nsize: 3\nvalue: 47\ndh: |\n${indent(pem, "  ")}days: [\n  30,\n  60\n]\n`,
  "a Helm template": `{{- if .Values.tls }}\nreplicas: {{ .Values.count }}\ndh: |\n${indent(pem, "  ")}{{- end }}\n`,
  "a Dockerfile": `FROM debian:12\nRUN apt-get update && \\\n  true\nEXPOSE 443\nCOPY <<EOF /dh.pem\n${pem}EOF\n`,
  "a page that shows PEM": `<html><body><pre>\n${pem}</pre></body></html>`,
  "a certificate's text": `Certificate:\n    Data:\n        Modulus:\n${colonBytes(a * b, "            ")}\n    Signature Algorithm: x\n${colonBytes(c, "         ")}\n${certificate}${pem}`,
  "PEM in C": `const char *dh =\n${pem.replace(/^.+/gm, '  "$&\\n"')};`,
  "PEM in Java": `String dh = ${pem
    .trim()
    .split("\n")
    .map((line) => `"${line}\\n"`)
    .join(" +\n  ")};`,
  "PEM in a cell": `name,prime\nweb,"${pem}"`,
  "a DH public key": armour("PUBLIC KEY", dhKey("2a864886f70d010301", binary)),
  "an X9.42 public key in DER": dhKey("2a8648ce3e0201", parametersDer([p, 4n, q])),
};

const TOOLS = {
  certtool: `Recommended key length: 160 bits\n\ngenerator:\n\t02:\n\nprime:\n${colonBytes(p, "\t").replace(/:$/gm, "")}\n\t\n\n${pem}`,
  "certtool's C": `const unsigned char generator[1] =\n\t"\\x02";\n\nconst unsigned char prime[128] =\n${quoted(hex.replace(/../g, "\\x$&"), "\n")}\n\t"";`,
  asn1parse: `    0:d=0  hl=3 l= 135 cons: SEQUENCE\n    3:d=1  hl=3 l= 129 prim: INTEGER    :${hex}\n  135:d=1  hl=2 l=   1 prim: INTEGER    :02`,
  "a session of PARI": `? p = precprime(2^1024)\n%1 = ${p}\n? isprime(p)\n%2 = 1\ntime = 12 ms.`,
  "a session of Sage": `sage: p\n${p}\nsage: is_prime(p)\nTrue`,
  "a session of IPython": `In [3]: p\nOut[3]: ${p}\n\nIn [4]: p.bit_length()\nOut[4]: 1024`,
  "a session of Python": `>>> p = ${p}\n>>> p.bit_length()\n1024`,
  "a table with words after it": `| bits | p |\n|---|---|\n| 1024 | ${p} |\n\nSee RFC 2409.`,
  "PARI, wrapped": wrap(`%12 = ${p}`, 80),
  Mathematica: `In[1]:= NextPrime[n]\nOut[1]= ${wrap(`${p}`, 70, "\\\n")}`,
  "a key exchange": `p = ${p}\ng = 2\nA = ${q - 9n}\nB = ${q - 11n}\nshared = ${q - 13n}`,
  "a length above": `Prime length: 1024\nPrime: ${p}`,
  "an RFC": `3.  1024-bit Group\n\n   This group is assigned id 14.\n\n   This prime is: 2^1024 - 2^960 - 1 + 2^64 * { [2^894 pi] +\n   129093 }\n\n   Its hexadecimal value is\n\n${rfcWords(p).replace("\n", pageBreak)}\n\n   The generator is: 19 (decimal).`,
  "an RFC with q": `The modulus is: p = 2^1024 - 2^960 + {[2^894 * e] + 5 } * 2^64 - 1\n\nThe hexadecimal representation of p is:\n\n${rfcWords(p)}\n\nThe generator is: g = 2\n\nThe group size is: q = (p-1)/2\n\nThe hexadecimal representation of q is:\n\n${rfcWords(q).replace("\n", pageBreak)}\n\nThe estimated strength of this group is 103\nbits.`,
  "a title": `Our group, since 2024\n${p}`,
};

const SOURCES = {
  "OpenSSL's C": `#include <openssl/dh.h>\nDH *get_dh1024(void)\n{\n  static unsigned char dhp_1024[] = {\n${cBytes(bytesOf(p))}\n  };\n  static unsigned char dhg_1024[] = {\n    0x02\n  };\n  p = BN_bin2bn(dhp_1024, sizeof(dhp_1024), NULL);\n  if (!DH_set_length(dh, 160)) {\n    return NULL;\n  }\n}`,
  "C with q and g": `u8 dh1024_g[] = {\n${cBytes(bytesOf(q - 7n))} };\nu8 dh1024_p[128] =\n{ /* big-endian */\n${cBytes(bytesOf(p))} };\nu8 dh1024_q[] = {${cBytes(bytesOf(q))}};`,
  "an array with any name": `const uint8_t kGroup[] = {\n${cBytes(bytesOf(p))}\n};`,
  "xxd -i of DER": `unsigned char dh_der[] = {\n${cBytes(binary)}\n};\nunsigned int dh_der_len = 138;`,
  "a macro": `#define DH_P \\\n  ${quoted(hex, " \\\n  ")}\n#define DH_G "02"`,
  "a call in C": `BN_hex2bn(&p, ${quoted(hex, "\n  ")});\nBN_hex2bn(&g, "2");`,
  Java: `class Group {\n  private static final BigInteger P = new BigInteger(\n    ${quoted(hex, "\n    + ")}, 16);\n  private static final BigInteger G = BigInteger.valueOf(2);\n}`,
  "Java in decimal": `BigInteger modulus = new BigInteger("${p}");`,
  "a Java string": `class Group {\n  private static final String PRIME = "${hex}";\n}`,
  "Java's bytes": `byte[] p = { ${[...bytesOf(p)].map((byte) => `(byte) 0x${byte.toString(16)}`).join(", ")} };`,
  "Java's signed bytes": `byte[] p = {0, ${[...Int8Array.from(bytesOf(p))].join(", ")}};`,
  "Python's long string": `import os\n\np = int("""\n${rfcWords(p)}\n""".replace(" ", ""), 16)\ng = 2`,
  "Python's bytes": `P = (\n  b${quoted(hex.replace(/../g, "\\x$&"), "\n  b")}\n)`,
  "a Python dictionary": `GROUPS = {\n  14: {\n    'prime': 0x${hex},\n    'generator': 2,\n  },\n}`,
  Go: `package dh\n\nvar p, _ = new(big.Int).SetString(${quoted(hex, " +\n\t")}, 16)`,
  "Go's bytes": `var prime = []byte{\n${cBytes(bytesOf(p))},\n}`,
  Rust: `pub const P: [u8; 128] = [\n${cBytes(bytesOf(p))}\n];`,
  "Rust's long string": `const PRIME: &str = "\\\n${wrap(hex, 64, "\\\n")}";`,
  "Rust's hex": `const PRIME: &'static [u8] = &hex!("${hex}");`,
  JavaScript: `export const group = { p: BigInt("0x${hex}"), g: 2n };`,
  "Node's buffer": `const prime = Buffer.from('${hex}', 'hex');`,
  PHP: `$prime = ${quoted(hex, " .\n  ")};`,
  Sage: `p = Integer(${p})`,
};

const JSONS = {
  bytes: JSON.stringify({ p: [...bytesOf(p)] }),
  "Node's buffer": JSON.stringify({ prime: bytesOf(p), generator: Buffer.of(2) }),
  base64url: JSON.stringify({ kty: "DH", p: bytesOf(p).toString("base64url"), g: "Ag" }),
  "a row's number": JSON.stringify([{ number: 5, value: `${p}` }]),
  "a row's number beside a prime": JSON.stringify({ number: 5, prime: `${p}` }),
  "a page's number": JSON.stringify({ number: 5, items: [{ dhPrime: `${p}` }] }),
  "a prime and its safe prime": JSON.stringify({ prime: `${q}`, safe_prime: `${p}` }),
  "a verdict": JSON.stringify({ number: `${p}`, prime: true }),
  "hex by name": JSON.stringify({ prime_hex: hex, prime_bits: 1024, primes_tested: 4711 }),
  "a group with its values": JSON.stringify({ p: `${p}`, q: `${q}`, g: 4, y: `${q - 3n}`, order: `${p - 1n}` }),
};

describe.each(Object.entries({ WRAPPED, EMBEDDED, TOOLS, SOURCES, JSONS }))("%s", (_, files) => {
  test.each(Object.entries(files))("%s", (_, file) => {
    expect(values(file)).toEqual([p]);
    if (typeof file === "string") expect(values(Buffer.from(file.replaceAll("\n", "\r\n")))).toEqual([p]);
  });
});

test.each([
  [`number,prime\n1,${a}\n2,${b}`],
  [`#,Prime (hex)\n1,${a.toString(16)}\n2,${b.toString(16)}`],
  [`Größe;Primzahl;Notiz\n256;${a};"x; y"\n256;${b};`],
  [`,value\n0,${a}\n1,${b}`],
  [`Report 2026,,\nExported,2026-01-31,\n,,\nNo.,Number,% used\n1,${a},5\n2,${b},7\nTotal,2,12\nEnd of report`],
  [`q,2q+1\n${a >> 1n},${a}\n${b >> 1n},${b}`],
  [`left,right\n${a >> 1n},${a}\n${b >> 1n},${b}`],
  [`bits,prime\n256,${a}\nprime,name\n${b},web`],
  [` id | modulus\n----+--------\n  1 | ${a}\n  2 | ${b}\n(2 rows)`],
  [`+----+---+\n| id | n |\n+----+---+\n| 1 | ${a} |\n| 2 | ${b} |\n+----+---+`],
  [`# Groups\n\nSome words.\n\n| Host | p |\n|:--|--:|\n| web | \`${a}\` |\n| mail | \`${b}\` |`],
  [`BITS  PRIME\n256   ${a}\n256   ${b}`],
  [`bits,prime\n256,="${a}"\n256,="${b}"`],
  [`web,${a}\nmail,${b}`],
  [`name,prime\n"web\nserver",${a}.0\nmail,${b}\nTotal,${a + b}`],
  [`256 ${a}\n256 ${b}`],
  [`7\t${a}\n8\t${b}`],
  [`1: ${a}\n2: ${b}`],
  [`web: ${a}\nmail: ${b}`],
  [`%1 = [${a}, ${b}]`],
  [`{${a}, ${b}}`],
  [`primes = [\n  ${a},\n  ${b},\n]`],
  [`[[1, "${a}"], [2, "${b}"]]`],
  [`[{"p": "${a}"}, {"N": "${b}"}]`],
  [`${parametersPem([a, 2n])}backup: ${b}`],
  [`${parametersPem([a, 2n])}${b}`],
])("table or list %#", (text) => expect(values(text)).toEqual([a, b]));

test.each([
  ["# A005385\n1 5\n2 7\n3 11", [5n, 7n, 11n]],
  ["Safe primes\n\n0 5\n1 7 # small\n2 11\n4 47", [5n, 7n, 11n, 47n]],
  ["10 179\n11 227\n12 263", [179n, 227n, 263n]],
  ["1 019\n2 879", [1019n, 2879n]],
  ["1 187\n2 207", [1187n, 2207n]],
  ["5 7\n11 23", [5n, 7n, 11n, 23n]],
  ["Prime,Safe prime\n11,23\n29,59", [23n, 59n]],
  ["n,a(n)\n1,5\n2,7", [5n, 7n]],
  ["host,wert\nmail,23\nweb,21", [23n, 21n]],
  ["number,name\n23,mail\n47,web", [23n, 47n]],
  [`p1 = 23\np2 = ${a} 22\n- 59`, [23n, a, 22n, 59n]],
  [`* ${a.toString(16)},\n* ${b}`, [a, b]],
  ["name,prime\nTotal Energies,23", [23n]],
  ["47#-1", [614889782588491409n]],
  ["p = 5# + 1 # primorial", [31n]],
  ["4!-1", [23n]],
  ["16#ff", [255n]],
  ["23#mail\n47# web\n59 #-1", [23n, 47n, 59n]],
  [`7:${"0".repeat(40)}N:5`.replace("0", "z"), [61n * 64n ** 40n + 23n]],
])("%j", (text, expected) => expect(values(text)).toEqual(expected));

test("a number that is not prime stays whole across a page break", () => {
  expect(values(rfcWords(p + 2n).replace("\n", pageBreak))).toEqual([p + 2n]);
});

test("the seed survives wrappers", () => {
  const seeded = written("pem", { prime: p, seed });
  for (const file of [
    gzipSync(seeded),
    secret({ dh: seeded }),
    indent(seeded, "app: "),
    writeCArrays({ prime: p, seed }),
  ])
    expect(readNumbers(file)).toMatchObject([{ value: p, seed }]);
});

test("a group comes with its other numbers", () => {
  expect(readNumbers(parametersPem([p, 5n, 225n]))).toMatchObject([
    { structure: "pkcs3", generator: 5n, privateLength: 225 },
  ]);
  expect(readNumbers(parametersDer([p, 4n, q]))).toMatchObject([{ structure: "x942", generator: 4n, order: q }]);
  expect(readNumbers(parametersDer([p, q, q - 1n]))).toMatchObject([{ structure: "dsa", generator: q - 1n, order: q }]);
  expect(readNumbers(moduliLine(p, "1F"))).toMatchObject([{ generator: 31n }]);
  expect(readNumbers(SOURCES["OpenSSL's C"])).toMatchObject([{ generator: 2n }]);
});

test.each([
  [`p = ${p}\nA = ${q - 9n}`, 2, '"A"'],
  [`${pem}see ${p2} too`, 6, "does not read"],
  [`${pem}ports:\n- 80\n- 587`, 8, "a number"],
  [`${p}\n# ${p2}`, 2, "comment"],
  [`{"prime": "${p}",\n"spare": {"prime": "${p2}"}}`, 2, '"spare"'],
  [`[{"prime": "${p}"}, {"name": "web"}]`, 1, "entry 2"],
  [`prime,spare\n${p},${p2}`, 2, '"spare"'],
  ["name,prime\nweb,23\nTotal,23", 3, "totals"],
  [pem + armour("DH PARAMETERS V2", Buffer.from("x")), 6, "DH PARAMETERS V2"],
])("what could have been a prime is announced: case %#", (text, line, what) => {
  expect(read(text).passedOver).toEqual([{ line, what: expect.stringContaining(what) }]);
});

test("a group's own q and generator, and a certificate, are not", () => {
  for (const text of [`p = ${p}\nq = ${q}\ng = 5`, TOOLS.certtool, EMBEDDED["a certificate's text"]])
    expect(read(text).passedOver).toEqual([]);
});

test.each([
  ["<!DOCTYPE html>\n<title>Sign in</title>", /HTML page/],
  ["<html>\n<body>\n404\n</body>", /HTML page/],
  [`version https://git-lfs.github.com/spec/v1\noid sha256:${a.toString(16)}\nsize 424`, /Git LFS pointer/],
  ["404: Not Found", /server's error message/],
  ['<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>', /XML document/],
  [Buffer.from("%PDF-1.7\n23\n"), /PDF/],
  [gzipSync(Buffer.concat([Buffer.alloc(257, "a\0"), Buffer.from(`ustar\0${pem}`)])), /tar archive/],
  ["| ssl-dh-params:\n|   Modulus Type: Safe prime\n|   Modulus Length: 1024", /a length, and no prime/],
  [`Public-Key: (512 bit)\nModulus:\n${colonBytes(a * b)}\nExponent: 65537 (0x10001)`, /RSA public key/],
  [JSON.stringify({ n: `${a * b}`, e: 65537 }), /RSA public key/],
  [gzipSync(pem).subarray(0, -9), /gzip data is cut short/],
  [gzipSync(Buffer.alloc(17 * 2 ** 20)), /unpacks to more than 16 MiB/],
  [Array.from({ length: 9 }).reduce((file) => gzipSync(file), pem), /more than 8 deep/],
  [WRAPPED.xxd.replace(/^00000010.*\n/m, ""), /hex dump is damaged/],
  [secret({ dh: pem.replace(/\n.*/, "") }), /Line 6: The PEM block is damaged/],
  [`[{"prime": "${p}"}, {"prime": null}]`, /entry has no prime/],
  [`["${p}", null]`, /has no prime/],
  [`left,right\n${a},${b}`, /may be in the column "left" or in the column "right"/],
  [`${pem}${`${p2}`.replace(/(?<=.{99})./, "O")}`, /not a number/],
  [`p = 2 * int("${hex}", 16) + 1`, /longer expression/],
  [`BN_ULONG dh_p[] = {\n0x${wrap(hex, 16, ", 0x")}};`, /words of one number/],
])("refusal %# names its cause", (file, cause) => expect(() => read(file)).toThrow(cause));

describe("everything that Germain writes reads back", () => {
  const writers = [...FORMATS.map((format) => (find) => writePrime(format, find)), writeCArrays];

  test("for random numbers", () => {
    const odd = fc
      .integer({ min: 96, max: 2100 })
      .chain((bits) => fc.noBias(fc.bigInt(1n << BigInt(bits - 1), (1n << BigInt(bits)) - 1n)))
      .map((n) => n | 3n);
    const property = fc.property(odd, fc.constantFrom(...writers), (prime, write) => {
      expect(values(write({ prime, claimed: 0 }))).toEqual([prime]);
    });
    fc.assert(property, { numRuns: 20_000, seed: 1 });
  });

  test("for small primes and every standard group", () => {
    const modp = [768, 1024, 1536, 2048, 3072, 4096, 6144, 8192].map((bits) => `modp_${bits}`);
    const ffdhe = [2048, 3072, 4096, 6144, 8192].map((bits) => `ffdhe${bits}`);
    for (const prime of [
      5n,
      7n,
      23n,
      2879n,
      4294967087n,
      2n ** 64n - 1469n,
      ...[...modp, ...ffdhe].map(primeOfNamedGroup),
    ])
      for (const write of writers) expect(values(write({ prime }))).toEqual([prime]);
  });
});
