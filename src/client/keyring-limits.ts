/** Below this length, rewriting all of a keyring costs a claim next to nothing. */
export const LARGE_KEYRING = 32 * 1024;

/** A keyring must stay small enough to be read whole. */
export const MAX_KEYRING_BYTES = 256 * 2 ** 20;
