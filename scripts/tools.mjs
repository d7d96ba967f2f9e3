import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import path from "node:path";

/** Outside programs that some tests drive, with the names that they go by. */
export const TOOLS = {
  chromium: [
    // It opens a page in a fraction of the time, since it has no window to draw.
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "Chromium.app/Contents/MacOS/Chromium",
    "Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
  openssl: ["openssl"],
  "ssh-keygen": ["ssh-keygen"],
  ssh: ["ssh"],
  sshd: ["sshd"],
  // A Python that has it.
  paramiko: ["/usr/bin/python3", "python3"],
  pgbouncer: ["pgbouncer"],
  curl: ["curl"],
  "systemd-analyze": ["systemd-analyze"],
  nginx: ["nginx"],
  firefox: ["firefox-esr", "firefox", "Firefox.app/Contents/MacOS/firefox"],
  certtool: ["certtool", "gnutls-certtool"],
  cc: ["cc", "gcc", "clang"],
  "aarch64-linux-gnu-gcc": ["aarch64-linux-gnu-gcc"],
  "qemu-aarch64": ["qemu-aarch64"],
  // PARI/GP, which checks proofs of primality.
  gp: ["gp"],
};

/**
 * @param {keyof typeof TOOLS} tool
 * @returns {string | undefined} its full path, if it is installed
 */
export function findTool(tool) {
  if (tool === "chromium" && process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin", "/Applications"];
  const candidates = new Set(TOOLS[tool].flatMap((name) => folders.map((folder) => path.resolve(folder, name))));
  const found = [...candidates].filter(isExecutable);
  return tool === "paramiko"
    ? found.find((python) => spawnSync(python, ["-c", "import paramiko"]).status === 0)
    : found[0];
}

/** @param {string} file */
function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
