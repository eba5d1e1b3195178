import { withCredits } from '../compare/sheet.js';
import { SweepPictures, type SweepStop } from '../compare/SweepPictures.js';
import { writeLink } from '../state/link.js';
import { encodePng } from '../state/pngState.js';
import type { OpenView } from './OpenView.js';

/** What a sweep needs of the headless app. */
interface Host {
  /** Opens a view under the sweep's strategies. */
  open(link: string): Promise<OpenView>;
  /** Of all the views so far, in one line. */
  credits(): string;
  hasContent(): boolean;
}

/** A climb from stop to stop, from `HeadlessApp.startSweep`. */
export class Sweep {
  private readonly drawing: SweepPictures;
  /** To the last stop, for the pictures to carry. */
  private link: string | null = null;

  constructor(
    private readonly host: Host,
    strategies: readonly string[],
  ) {
    this.drawing = new SweepPictures(strategies);
  }

  /** Opens a view, judges it, and adds it to the pictures. Returns its figures. */
  async addStop(link: string, altitude: number): Promise<SweepStop['figures']> {
    const view = await this.host.open(link);
    const scores = await view.scoresAt(0);
    const figures: SweepStop['figures'] = [];
    const { isCounted } = await view.scope();
    for (const [i, { wrong, coverage }] of scores.entries()) {
      const shares = isCounted ? { wrong, flicker: await view.flicker(i) } : { wrong: null, flicker: null };
      figures.push({ ...shares, ...(this.host.hasContent() && { coverage }) });
    }
    const wrongs = scores.map(({ wrong }) => wrong);
    const best = await view.plainPicture(wrongs.indexOf(Math.min(...wrongs)));
    this.drawing.add({ altitude, figures }, best, scores);
    this.link = writeLink(view.savedState);
    return figures;
  }

  /** Two PNGs of the stops so far. */
  pictures(title: string, caption: string): { chart: Uint8Array; strip: Uint8Array } {
    const { drawing, link } = this;
    if (link === null) throw new Error('A sweep with no stops has no pictures.');
    const credits = this.host.credits();
    const encode = (picture: HTMLCanvasElement) => encodePng(withCredits(picture, credits), link, credits);
    return { chart: encode(drawing.chart(title, caption)), strip: encode(drawing.strip()) };
  }
}
