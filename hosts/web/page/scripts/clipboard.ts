/**
 * Copies text to the clipboard. WebKit allows that only during a click or a key press, which is
 * over before the worker answers.
 */

/** If no text arrives within this time after a press, nothing is copied. */
const TIMEOUT_MS = 5000;

let finishCopy: ((text: string) => Promise<void>) | undefined;

/** Starts a write during the user's gesture, which {@link copy} finishes. */
export function expectCopy(): void {
  if (!isSecureContext || finishCopy || !("ClipboardItem" in window)) return;
  const type = "text/plain";
  const blob = new Promise<Blob>((resolve, reject) => {
    const timer = setTimeout(() => {
      finishCopy = undefined;
      reject(new Error("nothing was copied"));
    }, TIMEOUT_MS);
    finishCopy = (text) => {
      clearTimeout(timer);
      resolve(new Blob([text], { type }));
      return written;
    };
  });
  const written = navigator.clipboard.write([new ClipboardItem({ [type]: blob })]);
  for (const outcome of [blob, written]) outcome.catch(() => {});
}

export async function copy(text: string): Promise<void> {
  const finish = finishCopy;
  finishCopy = undefined;
  if (finish) return finish(text);
  if (isSecureContext) return navigator.clipboard.writeText(text);
  // A page served over plain HTTP has only the older `execCommand`.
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
