/** Converts each kind of input to files that can be read by range. */

import { type Entry, isWorker, type RangedFile, rangedBlob, readInWorker } from "../../files/ranged.ts";
import { argumentError, byteArray, classOf, isA, isBytes, text, ticks } from "./checks.ts";
import { node } from "./core.ts";
import { onDisk } from "./disk.ts";
import { type Download, fileNameOf, isDownload, pathOf, readDownload } from "./download.ts";
import { RetrocelError } from "./error.ts";
import { callHost } from "./stack.ts";

export type { RangedFile };

/** Bytes in memory. The library makes its own copy of them. */
export type Bytes = ArrayBuffer | ArrayBufferView;

/**
 * An input that can be opened synchronously: a path in Node, one file, or a folder as an object
 * that maps paths to files.
 */
export type SyncInput = string | Bytes | RangedFile | { readonly [path: string]: Bytes | RangedFile };

/**
 * Any input: a {@link SyncInput}, a `File` or `Blob`, the files of an `<input>` (which may be a
 * folder's), or one or more URLs or responses to download.
 */
export type Input =
  | SyncInput
  | Blob
  | URL
  | Response
  | Iterable<File>
  | Iterable<URL>
  | Iterable<Response>
  | { readonly [path: string]: Bytes | RangedFile | Blob | URL | Response };

/** Outside a worker, blobs up to this total size are read whole, which does not block the page. */
const MAX_WHOLE_READ_BYTES = 128 << 20;

type Leaf = Bytes | RangedFile | Blob | Download;

const isBlob = (value: unknown): value is Blob => isA(value, "Blob") || isA(value, "File");
const isRanged = (value: unknown): value is RangedFile => typeof (value as RangedFile | undefined)?.read === "function";
const isLeaf = (value: unknown): value is Leaf =>
  isBytes(value) || isRanged(value) || isBlob(value) || isDownload(value);

const copies = new WeakSet<Entry>();

function inMemory(name: string, bytes: Uint8Array): RangedFile {
  const file: RangedFile = {
    name,
    size: bytes.length,
    read: (offset, length) => bytes.subarray(offset, offset + length),
  };
  copies.add(file);
  return file;
}

/**
 * Returns how many of an entry's bytes are held in our own copies.
 * @internal
 */
export function copiedBytes(entry: Entry): number {
  const files = "files" in entry ? entry.files : [entry];
  return files.reduce((sum, file) => sum + (copies.has(file) ? file.size : 0), 0);
}

/**
 * Wraps a user's file. The module accepts only this realm's `Uint8Array`, so other kinds of bytes
 * from `read` are converted, and the module refuses anything else.
 */
function userFile(name: string, file: RangedFile): RangedFile {
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = callHost(() => file.read(offset, length));
    return isBytes(bytes) ? byteArray(name, bytes) : bytes;
  };
  return { name: text("a file's name", name), size: ticks(`the size of ${name}`, file.size), read };
}

function rangedSync(name: string, leaf: Leaf): RangedFile {
  if (isBytes(leaf)) return inMemory(name, byteArray(name, leaf).slice());
  if (isRanged(leaf)) return userFile(name, leaf);
  if (isBlob(leaf) && isWorker) return rangedBlob(name, leaf, readInWorker);
  if (isBlob(leaf) && "XMLHttpRequest" in globalThis) return rangedBlob(name, leaf, readInPage);
  if (isDownload(leaf))
    throw new RetrocelError("argument", `${name}: it has to be waited for (give it to \`Game.open\`)`);
  throw argumentError(name, "bytes, or an object with `name`, `size` and `read`", leaf);
}

/**
 * Reads a blob with a synchronous request, which is the only synchronous way in a page. The address
 * is the blob's own, so nothing is sent anywhere.
 */
function readInPage(blob: Blob): Uint8Array {
  // Without a byte in front, data that starts like a byte order mark would be decoded as text.
  const [request, address] = [new XMLHttpRequest(), URL.createObjectURL(new Blob(["-", blob]))];
  try {
    request.open("GET", address, false);
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
  } finally {
    URL.revokeObjectURL(address);
  }
  const letters = request.responseText;
  const bytes = new Uint8Array(letters.length - 1);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i + 1);
  return bytes;
}

function nameOf(leaf: Leaf, otherwise: string): string {
  if (isDownload(leaf)) return fileNameOf(leaf);
  const file = leaf as Partial<File> | undefined;
  return file?.webkitRelativePath || file?.name || otherwise;
}

/** Returns an input's files by name, and the name of their folder if there is one. */
function leavesOf(input: Exclude<Input, string>): [[string, Leaf][], string | undefined] {
  if (isLeaf(input)) return [[[nameOf(input, "the bytes"), input]], undefined];
  const isList = typeof input === "object" && input !== null && Symbol.iterator in input;
  // A promise or a stream has no entries, and must not be mistaken for an empty folder.
  if (!isList && !["Object", "Module"].includes(classOf(input))) {
    throw argumentError("the input", "bytes, a file, a folder, a URL or a Response", input);
  }
  const leaves: [string, Leaf][] = isList
    ? [...input].map((file) => [nameOf(file, "each file"), file])
    : Object.entries(input);
  if (leaves.length === 0) throw new RetrocelError("argument", "no file was given");
  return [leaves, isList && leaves.length === 1 ? undefined : "the files"];
}

function toEntry(files: RangedFile[], folder: string | undefined): Entry {
  return folder === undefined && files[0] ? files[0] : { name: folder ?? "", files };
}

/** @internal */
export function entrySync(input: SyncInput): Entry {
  if (typeof input === "string") {
    if (!node)
      throw new RetrocelError("argument", `${input}: a path can be opened only in Node (give a URL, or bytes)`);
    return onDisk(node, input);
  }
  const [leaves, folder] = leavesOf(input);
  return toEntry(
    leaves.map(([name, leaf]) => rangedSync(name, leaf)),
    folder,
  );
}

/** @internal */
export async function entry(input: Input): Promise<Entry> {
  if (typeof input === "string") return entrySync(input);
  const path = pathOf(input);
  if (path) return entrySync(path);
  const [leaves, folder] = leavesOf(input);
  const blobBytes = leaves.reduce((sum, [, leaf]) => sum + (isBlob(leaf) ? leaf.size : 0), 0);
  const readsWhole = node !== undefined || (!isWorker && blobBytes <= MAX_WHOLE_READ_BYTES);
  const ranged = async ([name, leaf]: [string, Leaf]): Promise<RangedFile> => {
    if (isDownload(leaf)) return inMemory(name, await readDownload(leaf));
    if (!(isBlob(leaf) && readsWhole)) return rangedSync(name, leaf);
    const bytes = await leaf.arrayBuffer().catch((thrown: Error) => {
      throw new RetrocelError("io", `${name}: ${thrown.message}`);
    });
    return inMemory(name, new Uint8Array(bytes));
  };
  return toEntry(await Promise.all(leaves.map(ranged)), folder);
}
