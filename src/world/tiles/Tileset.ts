import { Group, Matrix4, Mesh, Vector2, Vector3, type WebGLRenderer } from 'three';
import type { Environment } from '../Environment.js';
import type { Guest, Site } from '../Guest.js';
import type { Piece } from '../model/freeze.js';
import { BLENDED_ORDER, DRAW_ORDER, POINTS_NOTE } from '../model/UserModel.js';
import type { Viewpoint } from '../Viewpoint.js';
import { MEGABYTE } from './bytes.js';
import { lineOf } from './lineage.js';
import type { Tile } from './reader.js';
import type { Source } from './Source.js';
import { survey, type Outline } from './survey.js';
import { TileStream } from './TileStream.js';

/** Tiles that arrive within this time are taken in together. */
const ARRIVALS_MS = 30;
const ARRIVALS = ['needs-update', 'load-error'];

const scaling = new Matrix4();

/** A user's 3D Tiles, streamed in for each view. */
export class Tileset implements Guest {
  readonly root = new Group();
  readonly centre = new Vector3();
  meshes: Mesh[] = [];
  credits: string[] = [];
  /** Tiles that have come since it was last settled. */
  loaded = 0;
  /** Called when more of it can be shown. */
  onChange = () => {};
  private pieces: Piece[] = [];
  private readonly toOwn: Matrix4;
  private readonly toEarth = new Matrix4();
  private readonly placed = new Matrix4();
  /** What the last choice of tiles depended on; empty once more have come. */
  private chosenFor = '';
  private timer = 0;

  private constructor(
    readonly stream: TileStream,
    private readonly outline: Outline,
  ) {
    this.toOwn = outline.frame.clone().invert();
    for (const event of ARRIVALS) stream.addEventListener(event, this.onArrival);
  }

  /** Reads enough to know where it is. Throws if it cannot be shown at all. */
  static async open(source: Source, renderer: WebGLRenderer, signal: AbortSignal): Promise<Tileset> {
    const stream = new TileStream(source, renderer);
    try {
      await stream.open(signal);
      const outline = await survey(stream);
      signal.throwIfAborted();
      if (stream.loop) throw stream.loop;
      if (outline) return new Tileset(stream, outline);
      const [cause = 'It has no content.'] = [...stream.faults].sort();
      throw new Error(`Nothing of "${source.name}" can be shown. ${cause}`);
    } catch (error) {
      stream.dispose();
      throw error;
    }
  }

  get name(): string {
    return this.stream.source.name;
  }

  /** Tiles that the last view still waits for. */
  get pending(): number {
    return this.stream.loadingTiles.size;
  }

  get isSettled(): boolean {
    return this.pending === 0 && this.timer === 0 && this.chosenFor !== '';
  }

  /** What has been left out so far, each with its cause. */
  get faults(): string[] {
    return [...this.stream.faults].sort();
  }

  /** What the user should know about how it was read. */
  get notes(): string[] {
    return [...this.stream.notes].sort();
  }

  siteFor(): Site | null {
    return this.outline.site;
  }

  radiusIn(unit: number | null): number {
    return this.outline.radius * (unit ?? 1);
  }

  spread(toView: Matrix4, unit: number | null): Vector2 {
    const [spread, point] = [new Vector2(), new Vector3()];
    for (const each of this.outline.points) {
      const { x, y, z } = point
        .copy(each)
        .multiplyScalar(unit ?? 1)
        .applyMatrix4(toView);
      spread.max(new Vector2(Math.abs(x / z), Math.abs(y / z)));
    }
    return spread;
  }

  arrange(frame: Matrix4, unit: number | null): void {
    const scale = unit ?? 1;
    this.centre.setFromMatrixPosition(frame);
    if (this.outline.site) this.toEarth.identity();
    else this.toEarth.multiplyMatrices(frame, scaling.makeScale(scale, scale, scale)).multiply(this.toOwn);
  }

  place(view: Viewpoint, environment: Environment | null): void {
    const { placed } = this;
    const { quaternion, fov, aspect } = view.camera;
    view.relative(this.toEarth, placed);
    const chosenFor = [placed.elements, quaternion.toArray(), fov, aspect, view.pixelAngle].join();
    if (this.isSettled) this.loaded = 0;
    if (chosenFor !== this.chosenFor) this.choose(view);
    this.chosenFor = chosenFor;
    for (const piece of this.pieces) piece.matrixWorld.multiplyMatrices(placed, piece.matrix);
    this.stream.light.follow(view, environment, this.centre);
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const event of ARRIVALS) this.stream.removeEventListener(event, this.onArrival);
    this.stream.dispose();
  }

  private readonly onArrival = (): void => {
    this.loaded++;
    this.timer ||= window.setTimeout(() => {
      this.timer = 0;
      this.chosenFor = '';
      this.onChange();
    }, ARRIVALS_MS);
  };

  private choose(view: Viewpoint): void {
    const { stream } = this;
    stream.choose(view, this.toEarth, this.outline.site !== null);
    // Near to far, and never by when they came, since the order decides ties in depth.
    const tiles = ([...stream.visibleTiles] as unknown as Tile[]).sort(
      (a, b) =>
        a.traversal.distanceFromCamera - b.traversal.distanceFromCamera ||
        (a.own.order < b.own.order ? -1 : 1),
    );
    let count = 0;
    this.pieces = tiles.flatMap(({ own }, rank) => {
      for (const piece of own.pieces) {
        piece.renderOrder = piece.material.transparent
          ? BLENDED_ORDER - rank * 1e-7
          : DRAW_ORDER + count++ * 1e-7;
      }
      return own.pieces;
    });
    this.meshes = this.pieces.filter((piece): piece is Piece & Mesh => piece instanceof Mesh);
    this.root.children = [stream.light, ...this.pieces];
    const credited = [
      stream.top,
      ...tiles.flatMap((tile) => [...lineOf(tile)].filter((each) => each === tile || each.own.document)),
    ];
    this.credits = [...new Set(credited.flatMap(({ own }) => own.credits))].sort();
    if (this.meshes.length < this.pieces.length) stream.notes.add(POINTS_NOTE);
    if (stream.loadingTiles.size > 0 || stream.sacrifice === 'nothing') return;
    const cause = `A view needs more than ${stream.bound / MEGABYTE} MB of its tiles`;
    if (stream.sacrifice === 'detail') stream.notes.add(`${cause}, so coarser ones are shown.`);
    else stream.faults.add(`${cause}, so those towards its edges are left out.`);
  }
}
