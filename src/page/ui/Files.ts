import { isTyping } from '../../camera/keyboard.js';
import { isAddress } from '../../content/tiles/address.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { ContentLoader } from '../ContentLoader.js';
import { readPageOptions, withPageOptions } from '../pageOptions.js';
import { writeLink } from '../../state/link.js';
import { InputError } from '../../common/InputError.js';
import { byId } from './dom.js';
import { droppedFolder, filesIn } from './dropped.js';
import { didNotLoad, showMessage } from './messages.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly contentLoader: ContentLoader;
  /** Whether the picture and its figures are final. */
  isIdle(): boolean;
}

/** Saves pictures, and opens saved pictures, models and tilesets. */
export class Files {
  constructor(private readonly deps: Dependencies) {
    for (const input of ['files', 'folder'].map((id) => byId<HTMLInputElement>(id)))
      input.addEventListener(
        'change',
        () => void this.open([...(input.files ?? [])]).then(() => (input.value = '')),
      );
    addEventListener('dragover', (event) => event.preventDefault());
    addEventListener('drop', (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
      void this.open(
        [...event.dataTransfer.files],
        entries.some((entry) => entry.isDirectory) ? entries : null,
      );
    });
    addEventListener('paste', (event) => {
      const text = event.clipboardData?.getData('text') ?? '';
      if (!isTyping(event) && isAddress(text)) void deps.contentLoader.addTiles(text);
    });
  }

  async save(): Promise<void> {
    await import('./savePng.js').then(({ savePng }) => savePng(this.deps), didNotLoad('Save PNG'));
  }

  /** With a folder among the files, `entries` stands for them all. A saved picture among them gives the frame. */
  private async open(files: File[], entries: FileSystemEntry[] | null = null): Promise<void> {
    try {
      const { savedPictureAmong } = await import('./savedPicture.js');
      const saved = await savedPictureAmong(files, entries);
      const rest = files.filter((file) => file !== saved?.file);
      const otherEntries = entries?.filter(({ name }) => name !== saved?.file.name) ?? null;
      if (rest.length > 0 && !(await this.openContent(rest, otherEntries))) return;
      if (saved) this.restore(saved.link);
    } catch (error) {
      showMessage((error as Error).message, { topic: 'opening' });
    }
  }

  /** Returns whether a model or a tileset was opened. */
  private async openContent(files: File[], entries: FileSystemEntry[] | null): Promise<boolean> {
    const { contentLoader } = this.deps;
    const named = files.map((file) => ({ path: file.webkitRelativePath || file.name, file }));
    const only = !entries && files.length === 1 ? files[0] : null;
    const { findTileset, fromOwnTop, isZipName, listedFolder } =
      await import('../../content/tiles/Folder.js');
    if (only && isZipName(only.name)) return contentLoader.addTiles(only);
    const folder = entries
      ? droppedFolder(entries)
      : listedFolder(new Map(named.map(({ path, file }) => [path, () => file.stream()])));
    const path = await findTileset(folder);
    if (path === null) {
      await contentLoader.addModel(entries ? await filesIn(entries) : named);
      return true;
    }
    if (only)
      throw new InputError(`"${only.name}" came without its tiles. Drop its whole folder, or a zip of it.`);
    return contentLoader.addTiles(await fromOwnTop(folder, path));
  }

  private restore(link: string): void {
    const { store, contentLoader } = this.deps;
    const { city } = store.state;
    contentLoader.openLink(link, 'picture', 'jump');
    // The city's size is fixed when the page starts.
    if (store.state.city === city) return;
    const { embed } = readPageOptions(location.search).options;
    location.replace(withPageOptions(writeLink(store.state), { embed }));
  }
}
