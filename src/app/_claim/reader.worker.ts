import { expose } from "comlink";
import { MAX_INPUT_BYTES, read as readInput } from "../../formats/read.ts";
import type { PassedOver } from "../../formats/reading.ts";
import { formatCount } from "../_lib/text.ts";
import { type Candidate, candidateOf } from "./candidate.ts";

const MAX_CANDIDATES = 2000;

export interface Reading {
  candidates: Candidate[];
  /** How many numbers were left out because they came before. */
  repeats: number;
  passedOver: PassedOver[];
}

async function read(input: string | File): Promise<Reading> {
  // One byte past the limit is enough for the reader to refuse a file, however large it is.
  const { numbers, passedOver } = readInput(
    typeof input === "string" ? input : new Uint8Array(await input.slice(0, MAX_INPUT_BYTES + 1).arrayBuffer()),
  );
  if (numbers.length > MAX_CANDIDATES) {
    throw new Error(
      `That is ${formatCount(numbers.length)} numbers, and this page takes ${formatCount(MAX_CANDIDATES)} at a time. Split the list, or use “germain submit”.`,
    );
  }
  const distinct = new Map<string, Candidate>();
  for (const { value, seed, line, lastLine } of numbers) {
    const candidate = {
      ...candidateOf(value, seed),
      place: lastLine > line ? `Lines ${line}–${lastLine}` : `Line ${line}`,
    };
    // A repeat may bring the seed that the first mention lacked.
    const earlier = distinct.get(candidate.fingerprint);
    if (!earlier || (!candidate.fault && seed !== null && (earlier.seed === null || earlier.fault)))
      distinct.set(candidate.fingerprint, candidate);
  }
  return { candidates: [...distinct.values()], repeats: numbers.length - distinct.size, passedOver };
}

export type Reader = typeof read;

expose(read);
