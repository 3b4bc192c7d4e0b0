/** Copying. WebKit allows it only during a click or a key press, which is over before the worker answers. */

/** A press that leads to no text within this time copies nothing. */
const PATIENCE_MS = 5000;

let promised: ((text: string) => Promise<void>) | undefined;

/** Starts a write during the user's gesture, which {@link copy} finishes. */
export function expectCopy(): void {
  if (!isSecureContext || promised || !("ClipboardItem" in window)) return;
  const type = "text/plain";
  const blob = new Promise<Blob>((give, fail) => {
    const alarm = setTimeout(() => {
      promised = undefined;
      fail(new Error("nothing was copied"));
    }, PATIENCE_MS);
    promised = (text) => {
      clearTimeout(alarm);
      give(new Blob([text], { type }));
      return written;
    };
  });
  const written = navigator.clipboard.write([new ClipboardItem({ [type]: blob })]);
  for (const outcome of [blob, written]) outcome.catch(() => {});
}

export async function copy(text: string): Promise<void> {
  const finish = promised;
  promised = undefined;
  if (finish) return finish(text);
  if (isSecureContext) return navigator.clipboard.writeText(text);
  // A page from plain HTTP has only the older way.
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener("copy", fill, { capture: true });
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", fill, { capture: true });
  if (!isCopied) throw new Error("copying was refused");
}
