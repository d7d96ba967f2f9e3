import { STATUS } from "../../protocol/errors.ts";
import { ask } from "../_lib/ask.ts";
import { FEED_TYPE } from "../_lib/feed.ts";
import { requestOrigin } from "../_lib/request.ts";
import { atomFeed } from "./atom.ts";

export async function GET(): Promise<Response> {
  const origin = await requestOrigin();
  // Records are fetched apart, so that a rush of ordinary claims cannot push one out before a reader has seen it.
  const { data, refusal } = await ask(async (api) => {
    const [latest, records] = await Promise.all([api.browse({ house: false, limit: 25 }), api.records({ limit: 25 })]);
    return { latest: latest.items, records: records.items };
  });
  if (refusal) return new Response(`${refusal.message}\n`, { status: STATUS[refusal.ident] });
  return new Response(atomFeed(origin, data), { headers: { "Content-Type": `${FEED_TYPE}; charset=utf-8` } });
}
