import { attempt, InputError } from '../../../common/InputError.js';
import { linkIn } from '../../state/pngState.js';

/**
 * The PNG that holds a state, of some files that were given together. Any other PNG may be a model's texture, as
 * may one inside a folder. A PNG that comes alone must hold a state: otherwise this throws an InputError.
 */
export async function savedPictureAmong(
  files: readonly File[],
  entries: readonly FileSystemEntry[] | null,
): Promise<{ readonly file: File; readonly link: string } | null> {
  const isFolder = ({ name }: File) => entries?.some((entry) => entry.isDirectory && entry.name === name);
  const pngs = files.filter(
    (file) => /\.png$/i.test(file.name) && !file.webkitRelativePath && !isFolder(file),
  );
  const saved: { file: File; link: string }[] = [];
  const faults: string[] = [];
  for (const file of pngs) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    attempt(
      () => saved.push({ file, link: linkIn(bytes, file.name) }),
      (fault) => faults.push(fault),
    );
  }
  if (saved.length > 1)
    throw new InputError(
      `"${saved[0].file.name}" and "${saved[1].file.name}" each hold a frame. Give one at a time.`,
    );
  if (faults.length > 0 && pngs.length === files.length) throw new InputError(faults[0]);
  return saved[0] ?? null;
}
