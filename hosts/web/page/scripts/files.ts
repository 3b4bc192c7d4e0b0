/** Handles file choosers, drops and downloads. No file is read here. */

import { fileChooser, folderChooser } from "./elements.ts";
import { type Input, messageOf, type UserEntry } from "./messages.ts";

/** A folder with more files than this is probably a whole disk, not a game. */
const MAX_FILES = 100_000;
const DOWNLOAD_LIFETIME_MS = 60_000;

export function pick(wantsFolder: boolean): void {
  const chooser = wantsFolder ? folderChooser : fileChooser;
  try {
    chooser.showPicker();
  } catch {
    // Too much time has passed since the click. The viewer still needs an answer, or it would never
    // ask again.
    chooser.dispatchEvent(new Event("cancel"));
  }
}

export function download(name: string, file: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFETIME_MS);
}

export function listenForFiles(
  deliver: (chosen: UserEntry[], isAnswer: boolean) => void,
  send: (input: Input) => void,
  tell: (news: string) => void,
): void {
  for (const chooser of [fileChooser, folderChooser]) {
    chooser.addEventListener("cancel", () => deliver([], true));
    chooser.addEventListener("change", () => {
      const files = [...(chooser.files ?? [])];
      deliver(chooser === folderChooser ? asFolder(files) : files, true);
      // Clearing the value lets the same choice fire another `change` event.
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
    Promise.all([...(event.dataTransfer?.items ?? [])].flatMap(readDropped)).then(
      (chosen) => deliver(chosen, false),
      (thrown: unknown) => tell(`The folder cannot be opened: ${messageOf(thrown)}`),
    );
  });
}

function asFolder(files: File[]): UserEntry[] {
  const name = files[0]?.webkitRelativePath.split("/")[0];
  if (name === undefined) return [];
  return [{ name, files: files.map((file) => [file.webkitRelativePath.slice(name.length + 1), file]) }];
}

/** Returns the file or folder of a dropped item. The item is accessible only during its event. */
function readDropped(item: DataTransferItem): (UserEntry | Promise<UserEntry>)[] {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (entry?.isDirectory) return [readFolder(entry as FileSystemDirectoryEntry)];
  return file ? [file] : [];
}

async function readFolder(top: FileSystemDirectoryEntry): Promise<UserEntry> {
  const entries: FileSystemEntry[] = [top];
  const files: Promise<[string, File][]>[] = [];
  for (const entry of entries) {
    if (entries.length > MAX_FILES) throw new Error(`it is past the limit of ${MAX_FILES} files`);
    if (entry.isDirectory) {
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      const next = (): Promise<FileSystemEntry[]> =>
        new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
      for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
    } else {
      const path = entry.fullPath.slice(top.fullPath.length + 1);
      // As on a desktop, a file that cannot be read counts as absent.
      const open = (resolve: (found: [string, File][]) => void): void =>
        (entry as FileSystemFileEntry).file(
          (file) => resolve([[path, file]]),
          () => resolve([]),
        );
      files.push(new Promise(open));
    }
  }
  return { name: top.name, files: (await Promise.all(files)).flat() };
}
