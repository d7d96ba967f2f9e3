import { execFileSync } from "node:child_process";
import path from "node:path";

/** Makes a private CA in `folder`. Each name is a subject, and the stem of its two files. */
export function privateAuthority(folder: string, name: string) {
  function make(subject: string, options: string[]) {
    const [cert, key] = [path.join(folder, `${subject}.crt`), path.join(folder, `${subject}.key`)];
    const request = "req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256".split(" ");
    execFileSync("openssl", [...request, "-subj", `/CN=${subject}`, "-out", cert, "-keyout", key, ...options], {
      stdio: "pipe",
    });
    return { cert, key };
  }
  const { cert, key } = make(name, []);
  const leaf = ["-CA", cert, "-CAkey", key, "-addext", "basicConstraints=CA:FALSE"];
  return { cert, issue: (host: string) => make(host, [...leaf, "-addext", `subjectAltName=DNS:${host}`]) };
}
