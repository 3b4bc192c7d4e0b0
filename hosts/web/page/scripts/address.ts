/** Keeps the page's address in step with the viewer, so that reloading and Back lose nothing. */

/** Changes are delayed because Safari allows only a hundred changes of address in half a minute. */
const DEBOUNCE_MS = 320;

const subjectOf = (link: string): string => {
  const keys = new URLSearchParams(link);
  return JSON.stringify([keys.get("game"), keys.get("item")]);
};

export class Address {
  /** The link for what the viewer shows when the address has no link. */
  #home: string | undefined;
  #latest: string | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(follow: (link: string) => void) {
    if (location.hash.length > 1) follow(location.hash.slice(1));
    addEventListener("hashchange", () => {
      clearTimeout(this.#timer);
      const link = location.hash.slice(1) || this.#home;
      if (link) follow(link);
    });
  }

  /**
   * Updates the address. A different item adds an entry to the history, and any other change
   * replaces the current entry.
   */
  show(link: string): void {
    if (this.#latest === undefined && location.hash.length <= 1) this.#home = link;
    if (link === this.#latest) return;
    this.#latest = link;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const shown = location.hash.slice(1) || this.#home || "";
      if (shown !== link)
        history[subjectOf(shown) === subjectOf(link) ? "replaceState" : "pushState"](null, "", `#${link}`);
    }, DEBOUNCE_MS);
  }
}
