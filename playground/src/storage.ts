// What outlasts the page. A browser may refuse storage, and the page works without.

const PREFIX = "pml-";

class Store {
  private readonly area: "localStorage" | "sessionStorage";

  constructor(area: "localStorage" | "sessionStorage") {
    this.area = area;
  }

  recall(key: string): string | undefined {
    return this.attempt((storage) => storage.getItem(PREFIX + key)) ?? undefined;
  }

  /** Says whether it was kept. */
  keep(key: string, value: string): boolean {
    const write = (storage: Storage): boolean => {
      storage.setItem(PREFIX + key, value);
      return true;
    };
    return this.attempt(write) ?? false;
  }

  forget(key: string): void {
    this.attempt((storage) => storage.removeItem(PREFIX + key));
  }

  keys(start: string): string[] {
    const keys = this.attempt(Object.keys) ?? [];
    return keys.filter((it) => it.startsWith(PREFIX + start)).map((it) => it.slice(PREFIX.length));
  }

  private attempt<Result>(action: (storage: Storage) => Result): Result | undefined {
    try {
      return action(window[this.area]);
    } catch {
      return undefined;
    }
  }
}

/** All tabs share it, and it lasts from one visit to the next. */
export const browserStore = new Store("localStorage");
/** It lasts through a reload. */
export const tabStore = new Store("sessionStorage");
