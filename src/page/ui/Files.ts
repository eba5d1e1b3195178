import { LEGENDS } from '../../compare/legends.js';
import { formatScore } from '../../compare/Score.js';
import { drawLabel, drawLegend, labelSize } from '../../compare/sheet.js';
import type { ModelFile } from '../../world/model/readModel.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { LiveTruth } from '../LiveTruth.js';
import type { ModelDesk } from './ModelDesk.js';
import { writeLink } from '../../stage/link.js';
import { encodePng, linkIn } from '../../stage/pngState.js';
import { showsFigures } from '../../stage/state.js';
import { byId, download } from './dom.js';
import { say } from './messages.js';

interface Needs {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly models: ModelDesk;
  /** Whether the picture and its figures are final. */
  isIdle(): boolean;
}

/** The files in a dropped entry, with their paths; a folder is read to the bottom. */
async function filesIn(entry: FileSystemEntry): Promise<ModelFile[]> {
  if (entry.isFile)
    return [
      {
        path: entry.fullPath.slice(1),
        file: await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)),
      },
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: ModelFile[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (batch.length === 0) return files;
    for (const child of batch) files.push(...(await filesIn(child)));
  }
}

const named = (files: Iterable<File>) => [...files].map((file) => ({ path: file.name, file }));

/** Saves pictures, and opens saved pictures and models. */
export class Files {
  constructor(private readonly needs: Needs) {
    const input = byId<HTMLInputElement>('files');
    input.addEventListener(
      'change',
      () => void this.open(Promise.resolve(named(input.files ?? []))).then(() => (input.value = '')),
    );
    addEventListener('dragover', (event) => event.preventDefault());
    addEventListener('drop', (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
      const hasFolder = entries.some((entry) => entry.isDirectory);
      void this.open(
        hasFolder
          ? Promise.all(entries.map(filesIn)).then((lists) => lists.flat())
          : Promise.resolve(named(event.dataTransfer.files)),
      );
    });
  }

  /** The canvas at full size; a comparison gets its labels, and an overlay its legend. */
  async save(): Promise<void> {
    const { stage, loop, store, truth } = this.needs;
    const { state } = store;
    const labelled = showsFigures(state);
    // A picture that is about to be complete is worth the wait; one that keeps moving is taken as it is.
    const stillFor = writeLink(state);
    while (!state.drift && !this.needs.isIdle() && writeLink(state) === stillFor)
      await new Promise((resolve) => setTimeout(resolve, 100));
    loop.drawInFull();
    const picture = stage.snapshot();
    const size = Math.min(labelSize(loop.fullPanes[0].picture.width), labelSize(stage.canvas.width / 2));
    loop.fullPanes.forEach(({ shown }, i) => {
      const score = truth.scores?.[i];
      picture.fillStyle = '#ffffff';
      if (state.layout === 'wipe' && i === 1) picture.fillRect(shown.x - 1, 0, 2, shown.height);
      if (labelled) drawLabel(picture, shown, loop.shot.strategies[i], score ? formatScore(score) : '', size);
    });
    if (state.overlay !== 'none') drawLegend(picture, LEGENDS[state.overlay], size);
    const subject = state.layout === 'single' ? state.strategy[0].replaceAll(':', '_') : state.layout;
    try {
      download(
        `planet-depth-${state.view}-${subject}.png`,
        encodePng(picture.canvas, writeLink(state)),
        'image/png',
      );
    } catch (error) {
      say((error as Error).message);
    }
  }

  private async open(pending: Promise<ModelFile[]>): Promise<void> {
    try {
      const files = await pending;
      if (files.length === 1 && /\.png$/i.test(files[0].path)) await this.restore(files[0]);
      else await this.needs.models.add(files);
    } catch (error) {
      say((error as Error).message);
    }
  }

  private async restore({ path, file }: ModelFile): Promise<void> {
    const { store } = this.needs;
    const { city } = store.state;
    const link = linkIn(new Uint8Array(await file.arrayBuffer()), path);
    store.open(link);
    // The city's size is fixed when the page starts.
    if (store.state.city !== city) location.search = writeLink(store.state);
    this.needs.models.follow('picture');
  }
}
