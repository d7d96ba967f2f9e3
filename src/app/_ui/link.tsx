"use client";
import NextLink, { useLinkStatus } from "next/link";
import type { ComponentProps, ReactNode } from "react";

function Pending(): ReactNode {
  if (!useLinkStatus().pending) return null;
  return (
    <span
      role="progressbar"
      aria-label="Loading the page"
      className="fixed top-0 left-0 z-50 h-0.5 w-1/3 bg-accent motion-safe:animate-sweep"
    />
  );
}

/** Shows a bar while its page loads. It never prefetches: a list would render every prime in it on the server. */
export function Link({ children, ...props }: ComponentProps<typeof NextLink>): ReactNode {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <Pending />
    </NextLink>
  );
}
