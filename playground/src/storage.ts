// What lasts from one visit to the next. A browser may refuse storage, and the page works without.

type Key = "draft" | "theme";

export function recall(key: Key): string | null {
  try {
    return localStorage.getItem(`pml-${key}`);
  } catch {
    return null;
  }
}

/** Says whether it was kept. */
export function keep(key: Key, value: string): boolean {
  try {
    localStorage.setItem(`pml-${key}`, value);
    return true;
  } catch {
    return false;
  }
}
