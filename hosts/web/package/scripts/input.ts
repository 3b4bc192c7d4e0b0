/** From whatever holds a game to files that can be read by range. */

import { type Entry, isWorker, type RangedFile, rangedBlob, readInWorker } from "../../files/ranged.ts";
import { byteArray, classOf, isA, isBytes, refusal, text, ticks } from "./checks.ts";
import { node } from "./core.ts";
import { onDisk } from "./disk.ts";
import { type Download, downloaded, fileNameOf, isDownload, pathOf } from "./download.ts";
import { RetrocelError } from "./error.ts";
import { callHost } from "./stack.ts";

export type { RangedFile };

/** They are copied. */
export type Bytes = ArrayBuffer | ArrayBufferView;

/** What can be opened at once: a path in Node, one file, or a folder as an object from paths to files. */
export type SyncInput = string | Bytes | RangedFile | { readonly [path: string]: Bytes | RangedFile };

/** Also a `File` or `Blob`, the files of an `<input>`, which may be a folder's, or what is to be downloaded. */
export type Input =
  | SyncInput
  | Blob
  | URL
  | Response
  | Iterable<File>
  | Iterable<URL>
  | Iterable<Response>
  | { readonly [path: string]: Bytes | RangedFile | Blob | URL | Response };

/** Outside a worker, blobs of at most this many bytes in all are read whole, without holding up the page. */
const MOST_READ_WHOLE = 128 << 20;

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
 * Returns how much of it we hold in memory.
 * @internal
 */
export function copiedBytes(entry: Entry): number {
  const files = "files" in entry ? entry.files : [entry];
  return files.reduce((sum, file) => sum + (copies.has(file) ? file.size : 0), 0);
}

/** The module takes only this realm's `Uint8Array`, and refuses anything else that `read` returns. */
function hostsFile(name: string, file: RangedFile): RangedFile {
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = callHost(() => file.read(offset, length));
    return isBytes(bytes) ? byteArray(name, bytes) : bytes;
  };
  return { name: text("a file's name", name), size: ticks(`the size of ${name}`, file.size), read };
}

function rangedNow(name: string, leaf: Leaf): RangedFile {
  if (isBytes(leaf)) return inMemory(name, byteArray(name, leaf).slice());
  if (isRanged(leaf)) return hostsFile(name, leaf);
  if (isBlob(leaf) && isWorker) return rangedBlob(name, leaf, readInWorker);
  if (isBlob(leaf) && "XMLHttpRequest" in globalThis) return rangedBlob(name, leaf, readInPage);
  if (isDownload(leaf))
    throw new RetrocelError("argument", `${name}: it has to be waited for (give it to \`Game.open\`)`);
  throw refusal(name, "bytes, or an object with `name`, `size` and `read`", leaf);
}

/** A page's only way to read without waiting. The address is the blob's own, so nothing is sent anywhere. */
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

/** Its files by name, and the name of their folder if there is one. */
function leavesOf(input: Exclude<Input, string>): [[string, Leaf][], string | undefined] {
  if (isLeaf(input)) return [[[nameOf(input, "the bytes"), input]], undefined];
  const isList = typeof input === "object" && input !== null && Symbol.iterator in input;
  // A promise or a stream has no entries, and must not pass for an empty folder.
  if (!isList && !["Object", "Module"].includes(classOf(input))) {
    throw refusal("the input", "bytes, a file, a folder, a URL or a Response", input);
  }
  const leaves: [string, Leaf][] = isList
    ? [...input].map((file) => [nameOf(file, "each file"), file])
    : Object.entries(input);
  if (leaves.length === 0) throw new RetrocelError("argument", "no file was given");
  return [leaves, isList && leaves.length === 1 ? undefined : "the files"];
}

function gathered(files: RangedFile[], folder: string | undefined): Entry {
  return folder === undefined && files[0] ? files[0] : { name: folder ?? "", files };
}

/** @internal */
export function entryNow(input: SyncInput): Entry {
  if (typeof input === "string") {
    if (!node)
      throw new RetrocelError("argument", `${input}: a path can be opened only in Node (give a URL, or bytes)`);
    return onDisk(node, input);
  }
  const [leaves, folder] = leavesOf(input);
  return gathered(
    leaves.map(([name, leaf]) => rangedNow(name, leaf)),
    folder,
  );
}

/** @internal */
export async function entry(input: Input): Promise<Entry> {
  if (typeof input === "string") return entryNow(input);
  const path = pathOf(input);
  if (path) return entryNow(path);
  const [leaves, folder] = leavesOf(input);
  const blobBytes = leaves.reduce((sum, [, leaf]) => sum + (isBlob(leaf) ? leaf.size : 0), 0);
  const readsWhole = node !== undefined || (!isWorker && blobBytes <= MOST_READ_WHOLE);
  const ranged = async ([name, leaf]: [string, Leaf]): Promise<RangedFile> => {
    if (isDownload(leaf)) return inMemory(name, await downloaded(leaf));
    if (!(isBlob(leaf) && readsWhole)) return rangedNow(name, leaf);
    const bytes = await leaf.arrayBuffer().catch((thrown: Error) => {
      throw new RetrocelError("io", `${name}: ${thrown.message}`);
    });
    return inMemory(name, new Uint8Array(bytes));
  };
  return gathered(await Promise.all(leaves.map(ranged)), folder);
}
