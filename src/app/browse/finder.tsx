import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { FINGERPRINT_PATTERN } from "../../protocol/fingerprint.ts";
import { MAX_SEARCH_LENGTH } from "../../protocol/limits.ts";
import type { Candidate } from "../_claim/candidate.ts";
import { readCandidates } from "../_claim/read.ts";
import { trpc } from "../_lib/trpc.tsx";
import { VERBATIM } from "../_ui/inputs.tsx";
import { Link } from "../_ui/link.tsx";
import { Failure, Notice } from "../_ui/states.tsx";

/** A long run of digits, or of bytes in hex. It may be someone's secret, so at most its fingerprint is sent. */
const MAY_BE_SECRET = /[0-9a-f]{32}|(?:[0-9a-f]{2,}[:, ]+){12}/i;
const MOST_BITS_OF_A_WORD = 100;

function mayBeWords(text: string): boolean {
  return text.length <= MAX_SEARCH_LENGTH && !MAY_BE_SECRET.test(text);
}

/** The one number in the text. Text that may be words need not have one, unless it is a private key. */
async function numberIn(text: string): Promise<Candidate | undefined> {
  if (mayBeWords(text) && !/\d|KEY/.test(text)) return undefined;
  const { candidates } = await readCandidates(text).catch((error: Error) => {
    if (error.name === "SecretError") throw error;
    if (mayBeWords(text)) return { candidates: [] };
    throw new Error(`That is too long for a search of the notes, and it does not read as a number. ${error.message}`);
  });
  if (candidates.length > 1 && mayBeWords(text)) return undefined;
  if (candidates.length > 1)
    throw new Error(`That is ${candidates.length} numbers. Paste one here, or check them all on the Submit page.`);
  return candidates[0];
}

/** One box for a prime in any format, a fingerprint, or words from a note. */
export function Finder({ words, onSearch }: { words: string; onSearch: (words: string) => void }): ReactNode {
  const router = useRouter();
  const { client } = trpc.useUtils();
  // What was typed holds until the address changes, as it does with the Back button.
  const [typed, setTyped] = useState({ words, text: words });
  if (typed.words !== words) setTyped({ words, text: words });

  const find = useMutation({
    async mutationFn(text: string) {
      const number = await numberIn(text);
      const fingerprints = [text.toLowerCase(), number?.fingerprint ?? ""].filter((name) =>
        FINGERPRINT_PATTERN.test(name),
      );
      const [found] = fingerprints.length > 0 ? Object.keys(await client.keyIds.query({ fingerprints })) : [];
      if (found) {
        router.push(`/p/${found}`);
        return undefined;
      }
      if (mayBeWords(text) && (number?.bits ?? 0) <= MOST_BITS_OF_A_WORD) onSearch(text);
      // A short number that is no safe prime, such as a year, was meant as a word.
      return number?.fault && number.bits <= 64 ? undefined : number;
    },
  });
  const missing = find.data;
  return (
    <>
      <form
        role="search"
        className="col-span-full flex items-end gap-2 lg:col-span-1"
        onSubmit={(event) => {
          event.preventDefault();
          find.mutate(typed.text.trim());
        }}
      >
        <label className="label grow">
          Prime, fingerprint or words
          {/* An input would drop the line breaks of a pasted PEM. */}
          <textarea
            className="field h-10.5 resize-none"
            rows={1}
            enterKeyHint="search"
            value={typed.text}
            onChange={({ target }) => {
              setTyped({ words, text: target.value });
              find.reset();
            }}
            onKeyDown={(event) => {
              if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
              event.preventDefault();
              event.currentTarget.form?.requestSubmit();
            }}
            {...VERBATIM}
          />
        </label>
        <button className="button primary h-10.5">{find.isPending ? "Finding…" : "Find"}</button>
      </form>
      {(find.error || missing) && (
        <div className="order-last col-span-full">
          <Failure error={find.error} />
          {missing && (
            <Notice
              tone="warn"
              action={
                !missing.fault && (
                  <Link
                    className="button small"
                    href={`/submit#0x${missing.prime.toString(16)}${missing.seed ? `/${missing.seed}` : ""}`}
                  >
                    Submit it
                  </Link>
                )
              }
            >
              That {missing.bits}-bit number is not registered. {missing.fault?.message}
            </Notice>
          )}
        </div>
      )}
    </>
  );
}
