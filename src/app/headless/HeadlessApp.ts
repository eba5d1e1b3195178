import { firstTurnOf } from '../camera/modelFraming.js';
import type { Clip } from '../clip/Clip.js';
import { Recorder } from '../clip/Recorder.js';
import { wordNote } from '../content/model/Note.js';
import { InputError } from '../../common/InputError.js';
import { advise, type Advice, type Need } from '../compare/advise.js';
import type { FormatFinding, ProbeRow, Range } from '../../library/lean.js';
import type { DeviceReport } from '../frame/Gpu.js';
import { qualityOf } from '../frame/SceneLayout.js';
import { Engine } from '../frame/Engine.js';
import { framedState, sweptState } from '../state/contentState.js';
import { readLinkStrictly } from '../state/link.js';
import { metresIn, type State } from '../state/state.js';
import type { Quality } from '../world/Quality.js';
import type { UserContent } from '../world/UserContent.js';
import { OpenView } from './OpenView.js';
import { remoteFolder } from './remoteFolder.js';
import { Sweep } from './Sweep.js';

/** An address, the zip in an `<input>`, or a tileset on the command line's FolderRoute. */
type TilesFrom = string | HTMLInputElement | Record<'folderPath' | 'name' | 'path', string>;

function originOf(from: TilesFrom) {
  if (typeof from === 'string') return from;
  if ('folderPath' in from)
    return { folder: remoteFolder(from.folderPath), path: from.path, name: from.name };
  return (from.files as FileList)[0];
}

/** The engine without a user interface. The command line drives it, in steps short enough to report progress. */
export class HeadlessApp {
  readonly engine: Engine;
  readonly faults: string[] = [];
  /** Of all the views so far. */
  private readonly credits = new Set<string>();

  constructor(canvas: HTMLCanvasElement, cityScale: number) {
    this.engine = new Engine(canvas, {
      cityScale,
      preview: false,
      onChange: () => {},
      onFault: (fault) => this.faults.push(fault),
    });
  }

  /** Throws if figures from this device could not be trusted. */
  async deviceReport(): Promise<DeviceReport> {
    const { gpu } = this.engine;
    await this.engine.referee();
    gpu.probeFormats();
    return { ...gpu.device, storedAs: gpu.depth.storedAs };
  }

  /** The level that a link is drawn at on this device. */
  qualityOf(link: string): Quality {
    return qualityOf(readLinkStrictly(link), this.engine.surroundings);
  }

  /** Loads a view completely. Any number of strategies may be compared, so they come apart from the link. */
  async open(link: string, strategies: string[], width: number, height: number): Promise<OpenView> {
    const { engine } = this;
    const { gpu } = engine;
    gpu.checkSize({ width, height });
    const state = readLinkStrictly(link);
    for (const spec of [...strategies, state.shadow]) if (spec) gpu.checkSpec(spec);
    const description = await engine.settle({ ...state, layout: 'single' }, { width, height });
    for (const credit of engine.content.current?.credits ?? []) this.credits.add(credit);
    return new OpenView(engine, description, strategies);
  }

  startSweep(strategies: string[], width: number, height: number): Sweep {
    const host = {
      open: (link: string) => this.open(link, strategies, width, height),
      credits: () => [...this.credits].join(' · '),
      hasContent: () => this.engine.content.current !== null,
    };
    return new Sweep(host, strategies);
  }

  startClip(clip: Clip): Promise<Recorder> {
    return Recorder.start(this.engine, clip);
  }

  /** Loads the files of an `<input>`, under the given names. */
  async addModel(input: HTMLInputElement, names: string[], unit: string, isInPlace = false) {
    const { loadModel } = await import('../content/model/loadModel.js');
    const files = [...(input.files ?? [])].map((file, i) => ({ path: names[i], file }));
    const model = await loadModel(files, this.engine.gpu.renderer);
    if (isInPlace && !model.isEarthCentred)
      throw new InputError(`--in-place needs Earth-centred coordinates, and "${model.name}" has none.`);
    this.engine.content.replace(model);
    return {
      name: model.name,
      notes: model.notesIn(unit ? metresIn(unit) : null, isInPlace).map((note) => wordNote(note, 'flag')),
      coplanarPairs: model.coplanarPairs,
      hasOddSize: model.hasOddSize,
    };
  }

  async addTiles(from: TilesFrom): Promise<void> {
    const { loadTiles } = await import('../content/tiles/loadTiles.js');
    this.engine.content.replace(await loadTiles(originOf(from), this.engine.gpu.renderer));
  }

  /** What has turned up in the views so far. */
  tilesReport() {
    const { tileset } = this.engine.content;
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
    const { gpu } = this.engine;
    return gpu.withProbe((probe) => ({
      formats: gpu.probeFormats(),
      rows: strategies.flatMap((strategy) =>
        distances.map((distance) => probe.measure(strategy, range, distance)),
      ),
    }));
  }

  advise(need: Need): Advice[] {
    const { gpu } = this.engine;
    return gpu.withProbe((probe) => advise(probe, gpu.device, need));
  }

  private contentUnder(link: string): { content: UserContent; state: State } {
    const content = this.engine.content.current;
    if (!content) throw new Error('There is nothing to frame: no model or tileset has been added.');
    const state = readLinkStrictly(link);
    const turn = new URLSearchParams(link).has('turn') ? state.turn : firstTurnOf(content);
    return { content, state: { ...state, turn } };
  }
}
