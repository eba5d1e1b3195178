import { isTyping } from '../../camera/keyboard.js';
import { isAddress } from '../../content/tiles/address.js';
import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { ContentLoader } from '../ContentLoader.js';
import type { EngineQueue } from '../EngineQueue.js';
import { readPageOptions, withPageOptions } from '../pageOptions.js';
import { isBare, OPENING_LINK, writeLink } from '../../state/link.js';
import { InputError } from '../../../common/InputError.js';
import { button, byId } from './dom.js';
import { droppedFolder, filesIn } from './dropped.js';
import { clearStaleMessages, showMessage } from './messages.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly contentLoader: ContentLoader;
  readonly queue: EngineQueue;
}

/** The query of pasted text that is a link to this app, wherever that is hosted. Null for any other text. */
function ownLinkIn(text: string): string | null {
  const url = isAddress(text) || /^\s*\?/.test(text) ? URL.parse(text, location.href) : null;
  if (!url) return null;
  if (url.origin === location.origin && url.pathname === location.pathname)
    return isBare(url.search) ? OPENING_LINK : url.search;
  const namesFrame = url.searchParams.has('view') || url.searchParams.has('lesson');
  return namesFrame && !/\.json$/i.test(url.pathname) ? url.search : null;
}

/** Saves pictures, and opens saved pictures, models and tilesets. */
export class Files {
  /** Counts the saves since the page was last free. */
  private saves = 0;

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
      if (isTyping(event)) return;
      const link = ownLinkIn(text);
      if (link !== null) void deps.queue.whenFree(() => this.restore(link, 'link'));
      else if (isAddress(text)) void deps.contentLoader.addTiles(text);
    });
  }

  /** Saves the state as it is now, however long its picture takes and whatever the user does meanwhile. */
  async save(): Promise<void> {
    const { engine, store, loop, truth, queue } = this.deps;
    // First, since laying the panes out may fit the lens.
    const frameOptions = loop.currentFrameOptions();
    const { state } = store;
    const pressed = {
      state,
      frameOptions,
      scores: truth.scoresFor(engine.describeFrame(state, frameOptions)),
    };
    const waiting = new AbortController();
    this.saves = queue.isBusy ? this.saves + 1 : 1;
    showMessage(`Saving ${this.saves > 1 ? `PNG ${this.saves}` : 'the PNG'}: waiting for its full detail…`, {
      kind: 'progress',
      holds: () => !waiting.signal.aborted,
      action: button('Cancel', () => waiting.abort()),
    });
    try {
      await queue.hold(async () => {
        const { savePng } = await import('./savePng.js');
        // The referee holds one scene at a time.
        if (!pressed.scores) truth.discard();
        await savePng(engine, pressed, waiting.signal);
      });
    } catch (error) {
      if (!waiting.signal.aborted) showMessage(`The PNG was not saved. ${(error as Error).message}`);
    }
    waiting.abort();
    clearStaleMessages();
  }

  /** With a folder among the files, `entries` stands for them all. A saved picture among them gives the frame. */
  private async open(files: File[], entries: FileSystemEntry[] | null = null): Promise<void> {
    try {
      const { savedPictureAmong } = await import('./savedPicture.js');
      const saved = await savedPictureAmong(files, entries);
      const rest = files.filter((file) => file !== saved?.file);
      const otherEntries = entries?.filter(({ name }) => name !== saved?.file.name) ?? null;
      if (rest.length > 0 && !(await this.openContent(rest, otherEntries))) return;
      if (saved) await this.deps.queue.whenFree(() => this.restore(saved.link, 'picture'));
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

  private restore(link: string, what: 'link' | 'picture'): void {
    const { store, contentLoader } = this.deps;
    const { city } = store.state;
    contentLoader.openLink(link, what, 'jump');
    // The city's size is fixed when the page starts.
    if (store.state.city === city) return;
    const { embed } = readPageOptions(location.search).options;
    location.replace(withPageOptions(writeLink(store.state), { embed }));
  }
}
