/**
 * Runs OpenSSL's command line, as compiled for WASI, and gives what it printed. This runs in a page, so it uses nothing
 * from outside. It has the few system calls that `openssl prime` needs, and no files.
 */
export async function runOpenssl(module, args) {
  const BAD_DESCRIPTOR = 8;
  const words = ["openssl", ...args].map((word) => new globalThis.TextEncoder().encode(`${word}\0`));
  const bytes = (at, length) => new Uint8Array(instance.exports.memory.buffer, at, length);
  const view = () => new DataView(instance.exports.memory.buffer);
  const put = (at, value) => view().setUint32(at, value, true);
  const exit = new Error("exit");
  let printed = "";

  const calls = {
    args_sizes_get(count, size) {
      put(count, words.length);
      put(
        size,
        words.reduce((sum, word) => sum + word.length, 0),
      );
    },
    args_get(pointers, at) {
      words.forEach((word, index) => {
        put(pointers + 4 * index, at);
        bytes(at, word.length).set(word);
        at += word.length;
      });
    },
    environ_sizes_get(count, size) {
      put(count, 0);
      put(size, 0);
    },
    environ_get() {},
    clock_time_get: (clock, precision, at) => view().setBigUint64(at, BigInt(Date.now()) * 1_000_000n, true),
    random_get: (at, length) => void globalThis.crypto.getRandomValues(bytes(at, length)),
    fd_write(descriptor, parts, count, written) {
      const before = printed.length;
      for (let part = parts; part < parts + 8 * count; part += 8) {
        printed += String.fromCharCode(...bytes(view().getUint32(part, true), view().getUint32(part + 4, true)));
      }
      put(written, printed.length - before);
    },
    proc_exit() {
      throw exit;
    },
  };
  const imports = new Proxy(
    {},
    { get: () => new Proxy(calls, { get: (known, name) => known[name] ?? (() => BAD_DESCRIPTOR) }) },
  );
  const instance = await globalThis.WebAssembly.instantiate(module, imports);
  try {
    instance.exports._start();
  } catch (error) {
    if (error !== exit) throw error;
  }
  return printed;
}
