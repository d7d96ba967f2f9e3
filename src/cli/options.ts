import { InvalidArgumentError } from "commander";
import { MAX_NOTE_LENGTH } from "../protocol/limits.ts";
import { UsageError } from "./failure.ts";

/** A parser for an option's value. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** Commander's own error would print the whole note again. */
export function noteText(text: string): string {
  const { length } = [...text];
  if (length > MAX_NOTE_LENGTH)
    throw new UsageError(`A note has at most ${MAX_NOTE_LENGTH} characters, and this has ${length}.`);
  return text;
}
