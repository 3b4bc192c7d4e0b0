/** Files in and out: the choosers, drops and downloads. Nothing is read here. */

import { type Brought, type Input, wordsOf } from "./messages.ts";
import { fileChooser, folderChooser } from "./parts.ts";

/** More is a whole disk, not a game. */
const MOST_FILES = 100_000;
const DOWNLOAD_LASTS_MS = 60_000;

export function pick(wantsFolder: boolean): void {
  const chooser = wantsFolder ? folderChooser : fileChooser;
  try {
    chooser.showPicker();
  } catch {
    // The click is too long ago. The viewer still needs its answer, or it would never ask again.
    chooser.dispatchEvent(new Event("cancel"));
  }
}

export function download(name: string, file: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LASTS_MS);
}

export function listenForFiles(
  hand: (brought: Brought[], isAnswer: boolean) => void,
  send: (input: Input) => void,
  tell: (news: string) => void,
): void {
  for (const chooser of [fileChooser, folderChooser]) {
    chooser.addEventListener("cancel", () => hand([], true));
    chooser.addEventListener("change", () => {
      const files = [...(chooser.files ?? [])];
      hand(chooser === folderChooser ? asFolder(files) : files, true);
      // So that choosing the same again is a change.
      chooser.value = "";
    });
  }
  addEventListener("dragover", (event) => {
    event.preventDefault();
    send({ type: "hover", has: true });
  });
  addEventListener("dragleave", () => send({ type: "hover", has: false }));
  addEventListener("drop", (event) => {
    event.preventDefault();
    send({ type: "hover", has: false });
    Promise.all([...(event.dataTransfer?.items ?? [])].flatMap(dropped)).then(
      (brought) => hand(brought, false),
      (thrown: unknown) => tell(`The folder cannot be opened: ${wordsOf(thrown)}`),
    );
  });
}

function asFolder(files: File[]): Brought[] {
  const name = files[0]?.webkitRelativePath.split("/")[0];
  if (name === undefined) return [];
  return [{ name, files: files.map((file) => [file.webkitRelativePath.slice(name.length + 1), file]) }];
}

/** An item can be asked only during its event. */
function dropped(item: DataTransferItem): (Brought | Promise<Brought>)[] {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (entry?.isDirectory) return [walked(entry as FileSystemDirectoryEntry)];
  return file ? [file] : [];
}

async function walked(top: FileSystemDirectoryEntry): Promise<Brought> {
  const entries: FileSystemEntry[] = [top];
  const files: Promise<[string, File][]>[] = [];
  for (const entry of entries) {
    if (entries.length > MOST_FILES) throw new Error(`it is past the limit of ${MOST_FILES} files`);
    if (entry.isDirectory) {
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      const next = (): Promise<FileSystemEntry[]> => new Promise((give) => reader.readEntries(give, () => give([])));
      for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
    } else {
      const path = entry.fullPath.slice(top.fullPath.length + 1);
      // As on a desktop, what cannot be read is as good as absent.
      const open = (give: (found: [string, File][]) => void): void =>
        (entry as FileSystemFileEntry).file(
          (file) => give([[path, file]]),
          () => give([]),
        );
      files.push(new Promise(open));
    }
  }
  return { name: top.name, files: (await Promise.all(files)).flat() };
}
