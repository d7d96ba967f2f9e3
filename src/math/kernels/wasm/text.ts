// Shorthand for WebAssembly text. Arguments called `name` or `pointer` are locals; the others are expressions.

export const upTo = (count: number): number[] => [...Array(count).keys()];
export const repeat = (count: number, code: (index: number) => string): string => upTo(count).map(code).join("\n");

export const int = (value: number): string => `(i32.const ${value})`;
export const get = (name: string): string => `(local.get $${name})`;
export const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
export const plus = (name: string, amount: number): string => `(i32.add ${get(name)} ${int(amount)})`;
export const load = (offset: number, pointer: string): string => `(v128.load offset=${offset} ${get(pointer)})`;
export const store = (offset: number, pointer: string, value: string): string =>
  `(v128.store offset=${offset} ${get(pointer)} ${value})`;

/** for (pointer = from; pointer < end; pointer += stride) body */
export function loop(
  pointer: string,
  { from = int(0), end, stride }: { from?: string; end: string; stride: number },
  body: string,
): string {
  const inRange = `(i32.lt_u ${get(pointer)} ${end})`;
  return `
    ${set(pointer, from)}
    (if ${inRange} (then (loop
      ${body}
      ${set(pointer, plus(pointer, stride))}
      (br_if 0 ${inRange}))))`;
}
