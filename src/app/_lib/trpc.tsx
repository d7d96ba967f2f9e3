"use client";
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { httpBatchLink } from "@trpc/client";
import { createTRPCReact } from "@trpc/react-query";
import { type ReactNode, useState } from "react";
import superjson from "superjson";
import { MAX_BATCH_SIZE } from "../../protocol/limits.ts";
import type { AppRouter } from "../../server/trpc/router.ts";
import { identOf } from "./failure.ts";

export const trpc = createTRPCReact<AppRouter>();

function createQueryClient(): QueryClient {
  // A browser calls itself offline even when the registry is on the same machine, so requests are always tried.
  const networkMode = "always";
  return new QueryClient({
    defaultOptions: {
      // One more try for a dropped connection; a refusal would only be repeated.
      queries: { networkMode, retry: (failures, error) => failures < 1 && !identOf(error) },
      mutations: { networkMode },
    },
  });
}

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [queryClient] = useState(createQueryClient);
  const [client] = useState(() =>
    trpc.createClient({
      links: [
        httpBatchLink({ url: "/api/trpc", transformer: superjson, methodOverride: "POST", maxItems: MAX_BATCH_SIZE }),
      ],
    }),
  );
  return (
    <trpc.Provider client={client} queryClient={queryClient}>
      <QueryClientProvider client={queryClient}>{children}</QueryClientProvider>
    </trpc.Provider>
  );
}
