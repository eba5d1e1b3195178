import { FLICKER_PHASES } from '../camera/drift.js';
import { firstTurnOf } from '../camera/modelFraming.js';
import { isContentView } from '../camera/views.js';
import { LEGENDS, type Overlay } from '../compare/legends.js';
import { layOutPanes, MAX_PANES } from '../compare/panes.js';
import { flickerOf, formatScore, type Score } from '../truth/Score.js';
import {
  drawLegend,
  drawSheet,
  labelSize,
  sheetColumns,
  withCredits,
  type SheetCell,
} from '../compare/sheet.js';
import { Probe, type FormatFinding, type ProbeRow } from '../depth/Probe.js';
import type { Range } from '../precision/curves.js';
import type { Fight } from '../truth/Fight.js';
import { InputError } from '../common/InputError.js';
import type { UserContent } from '../world/UserContent.js';
import { advise, type Advice, type Need } from '../compare/advise.js';
import { framedState, sweptState } from '../state/contentState.js';
import { impliedLayout, readLinkStrictly, writeLink } from '../state/link.js';
import { encodePng } from '../state/pngState.js';
import { remoteFolder } from './remoteFolder.js';
import { Stage, type DeviceReport, type Shot } from '../stage/Stage.js';
import type { Stop, SweepPictures } from '../compare/SweepPictures.js';
import { metresIn, type State } from '../state/state.js';

/** One strategy in one view. */
export interface StrategyCapture extends Omit<Score, 'verdicts' | 'width' | 'height' | 'fights'> {
  readonly fights: Fight[];
  readonly image: Uint8Array;
  readonly errorImage: Uint8Array;
  readonly url: string;
  readonly path: string;
  readonly flicker: number;
  readonly frameMs: number;
}

const TIMED_FRAMES = 3;
const ANIMATION = { frames: 14, delayMs: 110, maxWidth: 1100 };

/** The stage without a user interface. The command line drives it, in steps short enough to report progress. */
export class Studio {
  readonly stage: Stage;
  readonly faults: string[] = [];
  state!: State;
  private width = 0;
  private height = 0;
  private strategies: string[] = [];
  private frames: Score[][] = [];
  private cells: SheetCell[] = [];
  private sweep?: SweepPictures;
  /** Of all the views so far. */
  private readonly credits = new Set<string>();

  constructor(canvas: HTMLCanvasElement, cityScale: number) {
    this.stage = new Stage(canvas, {
      cityScale,
      preview: false,
      onChange: () => {},
      onFault: (fault) => this.faults.push(fault),
    });
  }

  /** Throws if figures from this device could not be trusted. */
  async deviceReport(): Promise<DeviceReport> {
    const { stage } = this;
    await stage.referee();
    stage.probeFormats();
    return { ...stage.device, storedAs: stage.depth.storedAs };
  }

  /** Loads a view completely. Any number of strategies may be compared, so they come apart from the link. */
  async open(link: string, strategies: string[], width: number, height: number): Promise<void> {
    const { stage } = this;
    if (Math.max(width, height) > stage.maxSide)
      throw new InputError(`This device draws at most ${stage.maxSide} pixels to a side.`);
    this.state = readLinkStrictly(link);
    for (const spec of [...strategies, this.state.shadow]) if (spec) stage.pathOf(spec);
    this.strategies = strategies;
    this.width = width;
    this.height = height;
    this.frames = [];
    this.cells = [];
    stage.setSize(width, height);
    if (this.state.overlay === 'precision') stage.probeFormats();
    await stage.settle(this.state, width, height);
    for (const credit of stage.world.content?.credits ?? []) this.credits.add(credit);
  }

  /** Judges every strategy at one phase of the drift. */
  async measure(frame: number): Promise<void> {
    const { stage, width, height } = this;
    await stage.settle(this.state, width, height, FLICKER_PHASES[frame]);
    const referee = await stage.referee();
    referee.setScene(stage.judgedMeshes, stage.view.camera, width, height);
    this.frames[frame] = (await stage.score(referee, this.strategies, {
      isBrief: frame > 0,
    })) as Score[];
  }

  /** The pictures and figures of one strategy. Every phase must have been measured. */
  async capture(index: number): Promise<StrategyCapture> {
    const { stage, state } = this;
    const strategy = this.strategies[index];
    const score = this.frames[0][index];
    await stage.settle(state, this.width, this.height);
    // The first frame may compile shaders and upload meshes; the median leaves it out.
    const times = Array.from({ length: TIMED_FRAMES }, () => stage.timeDraw(this.shot(strategy, 'none')));
    this.checkPicture(index);
    // The errors go on top of the plain frame that is there.
    const plain = state.overlay === 'none' ? stage.snapshot().canvas : null;
    stage.overlays.draw('errors', 0, score);
    const errors = stage.snapshot().canvas;
    const picture = plain ?? (state.overlay === 'errors' ? errors : this.painted(strategy, state.overlay));
    const link = (overlay: Overlay) =>
      writeLink({ ...state, strategy: [strategy], layout: 'single', overlay });
    this.cells[index] = {
      image: picture,
      label: strategy,
      note: formatScore(score, isContentView(state.view)),
    };
    if (stage.renderer.getContext().isContextLost())
      throw new Error('The WebGL context was lost. Try a smaller --size.');
    return {
      image: encodePng(picture, link(state.overlay)),
      errorImage: encodePng(errors, link('errors')),
      url: link(state.overlay),
      path: stage.pathOf(strategy),
      wrong: score.wrong,
      missing: score.missing,
      undecidable: score.undecidable,
      coplanar: score.coplanar,
      coverage: score.coverage,
      ...(score.shadowWrong !== undefined && { shadowWrong: score.shadowWrong }),
      fights: score.fights.map(({ objects, gap, distance, cause, share }) => ({
        objects,
        gap,
        distance,
        cause,
        share,
      })),
      flicker: flickerOf(this.frames.map((frame) => frame[index].verdicts)),
      frameMs: Number(times.sort((a, b) => a - b)[TIMED_FRAMES >> 1].toFixed(1)),
    };
  }

  sheet(title: string): Uint8Array {
    const strategy = this.strategies.slice(0, MAX_PANES);
    const link = writeLink({ ...this.state, strategy, layout: impliedLayout(strategy.length) });
    return encodePng(
      withCredits(drawSheet(title, this.cells, this.width, this.height).canvas, this.stage.credits),
      link,
    );
  }

  /** The sheet through one loop of the drift, as a GIF. */
  async animation(title: string): Promise<Uint8Array> {
    const { GifWriter } = await import('../compare/GifWriter.js');
    const gif = new GifWriter(ANIMATION.delayMs);
    const columns = sheetColumns(this.strategies.length);
    const scale = Math.min(ANIMATION.maxWidth / (columns * this.width), 1);
    const overlay = this.state.overlay === 'errors' ? 'none' : this.state.overlay;
    const { credits } = this.stage;
    for (let frame = 0; frame < ANIMATION.frames; frame++) {
      await this.stage.settle(this.state, this.width, this.height, frame / ANIMATION.frames);
      const cells = this.cells.map((tile, i) => ({
        ...tile,
        image: this.painted(this.strategies[i], overlay),
      }));
      const sheet = drawSheet(title, cells, this.width * scale, this.height * scale);
      gif.add(withCredits(sheet.canvas, credits).getContext('2d') as CanvasRenderingContext2D);
    }
    return gif.finish();
  }

  /** Adds the view, whose every phase must have been measured, to the sweep. Returns its figures. */
  async addStop(altitude: number): Promise<Stop['figures']> {
    const { stage, strategies, frames } = this;
    const { SweepPictures } = await import('../compare/SweepPictures.js');
    await stage.settle(this.state, this.width, this.height);
    const wrongs = frames[0].map(({ wrong }) => wrong);
    const best = wrongs.indexOf(Math.min(...wrongs));
    stage.draw(this.shot(strategies[best], 'none'));
    this.checkPicture(best);
    const figures = wrongs.map((wrong, i) => ({
      wrong,
      flicker: flickerOf(frames.map((frame) => frame[i].verdicts)),
      ...(stage.world.content && { coverage: frames[0][i].coverage }),
    }));
    (this.sweep ??= new SweepPictures(strategies)).add(
      { altitude, figures },
      stage.snapshot().canvas,
      frames[0],
    );
    return figures;
  }

  sweepPictures(title: string, caption: string): { chart: Uint8Array; strip: Uint8Array } {
    const sweep = this.sweep as SweepPictures;
    const link = writeLink(this.state);
    const [chart, strip] = [sweep.chart(title, caption), sweep.strip()].map((picture) =>
      encodePng(withCredits(picture, [...this.credits].join(' · ')), link),
    );
    return { chart, strip };
  }

  /** Loads the files of an `<input>`, under the given names. */
  async addModel(input: HTMLInputElement, names: string[], unit: string, isInPlace = false) {
    const { loadModel } = await import('../content/model/loadModel.js');
    const files = [...(input.files ?? [])].map((file, i) => ({ path: names[i], file }));
    const model = await loadModel(files, this.stage.renderer);
    if (isInPlace && !model.isEarthCentred)
      throw new InputError(`--in-place needs Earth-centred coordinates, and "${model.name}" has none.`);
    this.stage.setModel(model);
    return {
      name: model.name,
      notes: model.notesIn(metresIn(unit), isInPlace),
      coplanarPairs: model.coplanarPairs,
    };
  }

  /** Opens an address, the zip in an `<input>`, or a tileset on the command line's FolderRoute. */
  async addTiles(
    from: string | HTMLInputElement | Record<'folderPath' | 'name' | 'path', string>,
  ): Promise<void> {
    const { loadTiles } = await import('../content/tiles/loadTiles.js');
    const origin =
      typeof from === 'string'
        ? from
        : 'folderPath' in from
          ? { folder: remoteFolder(from.folderPath), path: from.path, name: from.name }
          : (from.files as FileList)[0];
    this.stage.setTileset(await loadTiles(origin, this.stage.renderer));
  }

  /** What has turned up in the views so far. */
  tilesReport() {
    const { tileset } = this.stage;
    if (!tileset) return undefined;
    const { name, notes, faults } = tileset;
    return { name, isOnEarth: tileset.siteFor() !== null, credits: [...this.credits], notes, faults };
  }

  /** The fields of a link that fill a frame with the content. */
  frameContent(link: string, aspect: number, distance: number | null) {
    const { content, state } = this.contentUnder(link);
    const isOnEarth = content.siteFor(state) !== null;
    return { ...framedState(content, state, aspect, distance), turn: state.turn, isOnEarth };
  }

  /** The same for a stop of the sweep. */
  sweepContent(link: string, aspect: number, height: number) {
    const { content, state } = this.contentUnder(link);
    return { ...sweptState(content, state, aspect, height), turn: state.turn };
  }

  probe(
    strategies: string[],
    range: Range,
    distances: number[],
  ): { formats: FormatFinding[]; rows: ProbeRow[] } {
    return this.withProbe((probe) => ({
      formats: this.stage.probeFormats(),
      rows: strategies.flatMap((strategy) =>
        distances.map((distance) => probe.measure(strategy, range, distance)),
      ),
    }));
  }

  advise(need: Need): Advice[] {
    return this.withProbe((probe) => advise(probe, this.stage.device, need));
  }

  shot(strategy: string, overlay: Overlay, score?: Score): Shot {
    return {
      panes: layOutPanes('single', 1, 0, this.width, this.height),
      strategies: [strategy],
      overlay,
      scores: score && [score],
    };
  }

  private checkPicture(index: number): void {
    this.stage.checkPicture(layOutPanes('single', 1, 0, this.width, this.height), [this.strategies[index]]);
  }

  private contentUnder(link: string): { content: UserContent; state: State } {
    const [content, state] = [this.stage.world.content as UserContent, readLinkStrictly(link)];
    if (!new URLSearchParams(link).has('turn')) state.turn = firstTurnOf(content);
    return { content, state };
  }

  /** A frame, with the legend of its ramp if it has one. */
  private painted(strategy: string, overlay: Overlay): HTMLCanvasElement {
    this.stage.draw(this.shot(strategy, overlay));
    const copy = this.stage.snapshot();
    if (overlay === 'depth' || overlay === 'precision')
      drawLegend(copy, LEGENDS[overlay], labelSize(this.width) * 0.8);
    return copy.canvas;
  }

  private withProbe<T>(task: (probe: Probe) => T): T {
    const probe = new Probe(this.stage.renderer);
    try {
      return task(probe);
    } finally {
      probe.dispose();
    }
  }
}
