import type { ModelFile } from '../../content/model/readModel.js';
import type { Folder } from '../../content/tiles/Folder.js';

/* What the browser hands over for a dropped folder. */

const fileOf = (entry: FileSystemEntry) =>
  new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));

async function entriesIn(folder: FileSystemEntry): Promise<FileSystemEntry[]> {
  const reader = (folder as FileSystemDirectoryEntry).createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

/** Every file, with its path; folders are read to the bottom. */
export async function filesIn(entries: readonly FileSystemEntry[]): Promise<ModelFile[]> {
  const files: ModelFile[] = [];
  for (const entry of entries) {
    if (entry.isFile) files.push({ path: entry.fullPath.slice(1), file: await fileOf(entry) });
    else files.push(...(await filesIn(await entriesIn(entry))));
  }
  return files;
}

/** The same, but nothing is looked at until it is asked for, so a million tiles open as soon as ten. */
export function droppedFolder(entries: readonly FileSystemEntry[]): Folder {
  function find(path: string, kind: 'getFile' | 'getDirectory'): Promise<FileSystemEntry | null> {
    const [first, ...rest] = path.split('/').filter(Boolean);
    const top = entries.find(({ name }) => name === first) ?? null;
    return new Promise((resolve) => {
      if (rest.length === 0 || !top?.isDirectory) resolve(rest.length === 0 ? top : null);
      else (top as FileSystemDirectoryEntry)[kind](rest.join('/'), {}, resolve, () => resolve(null));
    });
  }
  return {
    async list(path) {
      const folder = await find(path, 'getDirectory');
      const listed = path === '' ? entries : folder?.isDirectory ? await entriesIn(folder) : [];
      return listed.map(({ name, isDirectory }) => name + (isDirectory ? '/' : ''));
    },
    async open(path) {
      const entry = await find(path, 'getFile');
      return entry?.isFile ? (await fileOf(entry)).stream() : null;
    },
  };
}
