// RFC 1924's alphabet in 4-byte groups, unpadded: the same as Python's base64.b85encode.
const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
/** By character code, and −1 outside the alphabet. Opening a large keyring is mostly decoding. */
const DIGITS = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));

export function encodeBase85(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    let word = 0;
    for (let i = 0; i < 4; i++) word = word * 256 + (bytes[at + i] ?? 0);
    const length = Math.min(4, bytes.length - at) + 1;
    for (let i = 0; i < length; i++) text += ALPHABET.charAt(Math.floor(word / 85 ** (4 - i)) % 85);
  }
  return text;
}

/** @throws RangeError if the text is not base85. */
export function decodeBase85(text: string): Uint8Array {
  if (text.length % 5 === 1) throw new RangeError("The base85 text is cut short.");
  const bytes = new Uint8Array(Math.floor((text.length * 4) / 5));
  for (let at = 0; at < text.length; at += 5) {
    let word = 0;
    for (let i = at; i < at + 5; i++) {
      // A short last group is filled up with the highest digit.
      const digit = i < text.length ? (DIGITS[text.charCodeAt(i)] ?? -1) : 84;
      if (digit < 0) throw new RangeError("The text has a character that base85 does not use.");
      word = word * 85 + digit;
    }
    if (word > 0xffffffff) throw new RangeError("A base85 group is out of range.");
    const start = (at / 5) * 4;
    for (let i = 0; i < 4 && start + i < bytes.length; i++) bytes[start + i] = word >>> (24 - 8 * i);
  }
  return bytes;
}
