export const FEED_PATH = "/feed.xml";
export const FEED_TYPE = "application/atom+xml";

/** For a page's `alternates.types`, by which feed readers discover it. */
export const FEED_LINK = { [FEED_TYPE]: FEED_PATH };
