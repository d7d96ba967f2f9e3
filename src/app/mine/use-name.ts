import { useState, useSyncExternalStore } from "react";

const ITEM = "germain-name";

function storedName(): string {
  try {
    return localStorage.getItem(ITEM) ?? "";
  } catch {
    return "";
  }
}

function onOtherTabsChange(listener: () => void): () => void {
  addEventListener("storage", listener);
  return () => removeEventListener("storage", listener);
}

/** The name to mine for, which this browser remembers. Empty for none. */
export function useName(): [name: string, setName: (name: string) => void] {
  const stored = useSyncExternalStore(onOtherTabsChange, storedName, () => "");
  const [typed, setTyped] = useState<string>();
  function setName(name: string): void {
    setTyped(name);
    try {
      localStorage.setItem(ITEM, name);
    } catch {
      // Where storage is refused, the name lasts as long as the page.
    }
  }
  return [typed ?? stored, setName];
}
