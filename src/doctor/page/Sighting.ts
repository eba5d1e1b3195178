import type { Finding } from './describeFight.js';
import type { ViewFindings } from './examine.js';
import type { Examiner } from './Examiner.js';
import { looksDifferent, pairKey } from './findContests.js';
import type { Adjustment } from './FrameRecorder.js';
import type { Picture } from './pictures.js';
import { DEPTH_PROBES, JITTER_PROBES } from './probes.js';
import type { Vantage } from '../schema.js';
import type { PagePass } from './RecordedFrame.js';

/** Another camera than the page's, and the pairs that need not be found from there, since they are known already. */
export interface Detour {
  readonly vantage: Vantage;
  readonly move: Adjustment;
  readonly known: ReadonlySet<string>;
}

/** In pixels. Antialiasing spreads a change this far, and a cure may move an edge by one. */
const MARGIN = 2;
/** In steps of float32: how far the end of its jitter may move an object's edge. */
const JITTER_STEPS = 3;
/** A cure that leaves less of the object that should show has hidden it, or cut it off. One that shook may change its shape. */
const LEAST_KEPT = { steady: 0.9, shaking: 0.5 };

/** Sets every pixel that is within `reach` of one that is set, along rows and then along columns. */
function grow(mask: Uint8Array, width: number, reach: number): Uint8Array {
  return [
    { step: 1, length: width, nextLine: width },
    { step: width, length: mask.length / width, nextLine: 1 },
  ].reduce((source, { step, length, nextLine }) => {
    const grown = new Uint8Array(source.length);
    for (let line = 0; line < source.length / length; line++) {
      for (let i = 0, last = -Infinity; i < length + reach; i++) {
        if (i < length && source[line * nextLine + i * step]) last = i;
        if (i >= reach && i - last <= 2 * reach) grown[line * nextLine + (i - reach) * step] = 1;
      }
    }
    return grown;
  }, mask);
}

/** What one canvas shows at the held moment, from the page's own cameras or from another. */
export class Sighting {
  readonly views: ViewFindings[];
  readonly findings: Finding[];
  private baseline?: { readonly picture: Picture; readonly mayChange: Uint8Array };

  constructor(
    readonly examiner: Examiner,
    private readonly passes: readonly PagePass[],
    readonly detour: Detour | null = null,
  ) {
    this.views = this.examine([]);
    this.findings = this.views
      .flatMap(({ findings }) => findings)
      .filter(({ objects }) => !detour?.known.has(pairKey(objects)));
  }

  /** Of the canvas's pixels, in all its fights. */
  get share(): number {
    const { width, height } = this.examiner.size;
    return new Set(this.findings.flatMap(({ pixels }) => pixels)).size / (width * height);
  }

  examine(cure: readonly Adjustment[]): ViewFindings[] {
    return this.passes.flatMap((pass) => this.examiner.examine(pass, this.withDetour(cure)) ?? []);
  }

  /** The whole frame, as the user would see it. */
  picture(cure: readonly Adjustment[]): Picture {
    return this.examiner.picture(this.withDetour(cure));
  }

  /** Draws what a cure is compared with. It must be called while none is in place. */
  takeBaseline(): void {
    if (this.baseline) return;
    const picture = this.picture([]);
    const findings = this.views.flatMap((view) => [...view.findings, ...view.steady]);
    const shake = Math.max(0, ...findings.map(({ fight }) => fight.jitter?.pixels ?? 0));
    const mayChange = new Uint8Array(picture.pixels.length);
    for (const pixels of [
      ...findings.map(({ overlap }) => overlap),
      ...this.views.flatMap(({ unsettled }) => unsettled),
    ])
      for (const at of pixels) mayChange[at] = 1;
    // These find where else a fight shows, in a mirror or a glow, and with no probe, what changes by itself.
    for (const probe of [undefined, ...DEPTH_PROBES, ...(shake > 0 ? JITTER_PROBES : [])]) {
      const { pixels } = this.examiner.picture(this.withDetour([]), probe);
      pixels.forEach((colour, at) => looksDifferent(colour, picture.pixels[at]) && (mayChange[at] = 1));
    }
    this.baseline = {
      picture,
      mayChange: grow(mayChange, picture.width, MARGIN + Math.ceil(JITTER_STEPS * shake)),
    };
  }

  /** How many pixels a cure spoils: those that change outside the fights, and those lost by an object that should show. */
  harmOf(cure: readonly Adjustment[], after: readonly ViewFindings[]): number {
    if (!this.baseline) throw new Error('There is nothing to compare the cure with.');
    const { picture, mayChange } = this.baseline;
    let harmed = 0;
    this.picture(cure).pixels.forEach((colour, at) => {
      if (!mayChange[at] && looksDifferent(colour, picture.pixels[at])) harmed++;
    });
    for (const { pass, findings, shown } of this.views) {
      const cured = after.find((view) => view.pass === pass);
      // One that still fights shows by luck.
      const fighting = new Set(cured?.findings.flatMap(({ objects }) => objects));
      // In a stack, the middle one should show over one and hide under another.
      const beneath = new Set(findings.map(({ objects }) => objects[1]));
      for (const [object, { jitter }] of new Map(findings.map(({ objects, fight }) => [objects[0], fight]))) {
        const [was, is] = [shown.get(object) ?? 0, cured?.shown.get(object) ?? 0];
        if (
          !beneath.has(object) &&
          !fighting.has(object) &&
          is < LEAST_KEPT[jitter ? 'shaking' : 'steady'] * was
        )
          harmed += was - is;
      }
    }
    return harmed;
  }

  private withDetour(cure: readonly Adjustment[]): Adjustment[] {
    return [...(this.detour ? [this.detour.move] : []), ...cure];
  }
}
