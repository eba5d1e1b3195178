import { Group, Matrix4, Mesh, Vector2, Vector3, type WebGLRenderer } from 'three';
import type { UserContent, Site } from '../../world/UserContent.js';
import type { ModelPrimitive } from '../bake.js';
import { coarseNote } from '../coarseNote.js';
import { BLENDED_ORDER, DRAW_ORDER, POINTS_NOTE } from '../model/UserModel.js';
import type { Viewpoint } from '../../world/Viewpoint.js';
import { MEGABYTE } from './bytes.js';
import { selfAndAncestors } from './ancestors.js';
import type { Tile } from './upstream/internals.js';
import type { TileSource } from './TileSource.js';
import { measureTileset, type TilesetExtent } from './measureTileset.js';
import { TileStream } from './TileStream.js';

/** Tiles that arrive within this time are taken in together. */
const ARRIVALS_MS = 30;
const ARRIVALS = ['needs-update', 'load-error'];

const scaling = new Matrix4();

/** A user's 3D Tiles, streamed in for each view. */
export class Tileset implements UserContent {
  readonly kind = 'tiles';
  readonly root = new Group();
  meshes: Mesh[] = [];
  credits: string[] = [];
  /** Tiles that have come since it was last settled. */
  loaded = 0;
  /** Called when more of it can be shown. */
  onChange = () => {};
  /** Its middle, Earth-centred. */
  private readonly centre = new Vector3();
  private drawables: ModelPrimitive[] = [];
  private readonly toOwn: Matrix4;
  private readonly toEarth = new Matrix4();
  private readonly placed = new Matrix4();
  /** What the last choice of tiles depended on; empty once more have come. */
  private chosenFor = '';
  private timer = 0;

  private constructor(
    readonly stream: TileStream,
    private readonly extent: TilesetExtent,
  ) {
    this.toOwn = extent.frame.clone().invert();
    for (const event of ARRIVALS) stream.addEventListener(event, this.onArrival);
  }

  /** Reads enough to know where it is. Throws if it cannot be shown at all. */
  static async open(source: TileSource, renderer: WebGLRenderer, signal: AbortSignal): Promise<Tileset> {
    const stream = new TileStream(source, renderer);
    try {
      await stream.open(signal);
      const extent = await measureTileset(stream);
      signal.throwIfAborted();
      if (stream.loop) throw stream.loop;
      if (extent) return new Tileset(stream, extent);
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

  /** Its web address with any key, but with no login. Null for a folder or a zip. */
  get address(): string | null {
    const { root } = this.stream.source;
    return root.protocol === 'file:' ? null : root.href;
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
    return [...this.stream.notes, ...coarseNote(this.stream.storedStep)].sort();
  }

  get hasPointsOrLines(): boolean {
    return this.meshes.length < this.drawables.length;
  }

  get front(): Vector3 | null {
    return this.extent.front;
  }

  siteFor(): Site | null {
    return this.extent.site;
  }

  radiusIn(unit: number): number {
    return this.extent.radius * unit;
  }

  angularExtent(toView: Matrix4, unit: number): Vector2 {
    const [spread, point] = [new Vector2(), new Vector3()];
    for (const each of this.extent.points) {
      const { x, y, z } = point.copy(each).multiplyScalar(unit).applyMatrix4(toView);
      spread.max(new Vector2(Math.abs(x / z), Math.abs(y / z)));
    }
    return spread;
  }

  setPlacement(frame: Matrix4, unit: number): void {
    this.centre.setFromMatrixPosition(frame);
    if (this.extent.site) this.toEarth.identity();
    else this.toEarth.multiplyMatrices(frame, scaling.makeScale(unit, unit, unit)).multiply(this.toOwn);
  }

  place(view: Viewpoint, sun: Vector3 | null): void {
    const { placed } = this;
    const { quaternion, fov, aspect } = view.camera;
    view.relative(this.toEarth, placed);
    const chosenFor = [placed.elements, quaternion.toArray(), fov, aspect, view.pixelAngle].join();
    if (this.isSettled) this.loaded = 0;
    if (chosenFor !== this.chosenFor) this.choose(view);
    this.chosenFor = chosenFor;
    for (const drawable of this.drawables) drawable.matrixWorld.multiplyMatrices(placed, drawable.matrix);
    this.stream.light.follow(view, sun, this.centre);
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
    stream.choose(view, this.toEarth, this.extent.site !== null);
    // Near to far, and never by when they came, since the order decides ties in depth.
    const tiles = ([...stream.visibleTiles] as unknown as Tile[]).sort(
      (a, b) =>
        a.traversal.distanceFromCamera - b.traversal.distanceFromCamera ||
        (a.info.order < b.info.order ? -1 : 1),
    );
    let count = 0;
    this.drawables = tiles.flatMap(({ info }, rank) => {
      for (const drawable of info.drawables) {
        drawable.renderOrder = drawable.material.transparent
          ? BLENDED_ORDER - rank * 1e-7
          : DRAW_ORDER + count++ * 1e-7;
      }
      return info.drawables;
    });
    this.meshes = this.drawables.filter(
      (drawable): drawable is ModelPrimitive & Mesh => drawable instanceof Mesh,
    );
    this.root.children = [stream.light, ...this.drawables];
    const credited = [
      stream.rootTile,
      ...tiles.flatMap((tile) =>
        [...selfAndAncestors(tile)].filter((each) => each === tile || each.info.document),
      ),
    ];
    this.credits = [...new Set(credited.flatMap(({ info }) => info.credits))].sort();
    if (this.hasPointsOrLines) stream.notes.add(POINTS_NOTE);
    if (stream.loadingTiles.size > 0 || stream.reduction === 'nothing') return;
    const cause = `A view needs more than ${stream.memoryLimit / MEGABYTE} MB of its tiles`;
    if (stream.reduction === 'detail') stream.notes.add(`${cause}, so coarser ones are shown.`);
    else stream.faults.add(`${cause}, so those towards its edges are left out.`);
  }
}
