/** The page's address, which follows the stage, so that reloading and Back lose nothing. */

/** Safari allows only a hundred changes of the address in half a minute. */
const SETTLING_MS = 320;

const subjectOf = (link: string): string => {
  const keys = new URLSearchParams(link);
  return JSON.stringify([keys.get("game"), keys.get("item")]);
};

export class Address {
  /** What the stage shows when the address has no link. */
  #home: string | undefined;
  #latest: string | undefined;
  #alarm: ReturnType<typeof setTimeout> | undefined;

  constructor(follow: (link: string) => void) {
    if (location.hash.length > 1) follow(location.hash.slice(1));
    addEventListener("hashchange", () => {
      clearTimeout(this.#alarm);
      const link = location.hash.slice(1) || this.#home;
      if (link) follow(link);
    });
  }

  /** Another item is a new entry of the history, and any other change replaces the present one. */
  show(link: string): void {
    if (this.#latest === undefined && location.hash.length <= 1) this.#home = link;
    if (link === this.#latest) return;
    this.#latest = link;
    clearTimeout(this.#alarm);
    this.#alarm = setTimeout(() => {
      const shown = location.hash.slice(1) || this.#home || "";
      if (shown !== link)
        history[subjectOf(shown) === subjectOf(link) ? "replaceState" : "pushState"](null, "", `#${link}`);
    }, SETTLING_MS);
  }
}
