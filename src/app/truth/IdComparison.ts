import { transfer } from 'comlink';
import {
  BackSide,
  DoubleSide,
  InstancedMesh,
  Matrix4,
  type Light,
  type Mesh,
  type PerspectiveCamera,
} from 'three';
import type { DepthRenderer, PrecisionModel } from '../../library/lean.js';
import { roundingOf, vertexErrorOf } from '../../common/vertexError.js';
import { WorkerProxy } from '../../common/WorkerProxy.js';
import type { NumberedMesh } from './IdMesh.js';
import type { Coverage } from './Score.js';
import type { ShadowLight } from './ShadowLight.js';
import { SwatchPass } from './SwatchPass.js';
import { isSeeThrough, TriangleIdPass, trianglesOf } from './TriangleIdPass.js';
import type { Classification, PixelClassifier } from './reference/PixelClassifier.js';
import {
  Verdict,
  Winner,
  type IdPicture,
  type LocatedFight,
  type PixelFacts,
  type Snapping,
  type TruthObject,
  type TruthView,
} from './types.js';

/** What a click on a pixel finds out. */
export interface PixelReport extends PixelFacts {
  readonly verdict: Verdict;
  readonly step: number | null;
}

/** One strategy's picture of one set of meshes. */
export interface Judgement {
  readonly verdicts: Uint8Array;
  readonly winners: Uint8Array;
  readonly fights: readonly LocatedFight[];
}

function truthOf({ mesh, side, firstId, cutOut }: NumberedMesh, camera: PerspectiveCamera): TruthObject {
  // As three.js culls: it turns the faces of a mirrored mesh round, but not those of a mirrored instance.
  const isTurned = (side === BackSide) !== mesh.matrixWorld.determinant() < 0;
  return {
    geometry: mesh.geometry.id,
    name: mesh.name || 'unnamed mesh',
    modelView: new Matrix4().multiplyMatrices(camera.matrixWorldInverse, mesh.matrixWorld).elements,
    ...(mesh instanceof InstancedMesh && {
      instances: mesh.instanceMatrix.array.slice(0, 16 * mesh.count) as Float32Array,
    }),
    winding: side === DoubleSide ? 0 : isTurned ? -1 : 1,
    firstId,
    renderOrder: mesh.renderOrder,
    vertexError: vertexErrorOf(mesh),
    hadOffset: roundingOf(mesh, mesh.matrixWorld) > 0,
    isSeeThrough: isSeeThrough(mesh),
    isCutOut: cutOut !== null,
    isUserContent: mesh.userData.isUserContent === true,
  };
}

function viewOf(
  { fov, aspect }: PerspectiveCamera,
  width: number,
  height: number,
  snapping: Snapping,
): TruthView {
  const tanY = Math.tan((fov * Math.PI) / 360);
  return { width, height, tanX: tanY * aspect, tanY, snapping };
}

/** One set of meshes, drawn as ids on the GPU and judged in a worker. A step that is aborted yields null. */
export class IdComparison {
  private readonly pass: TriangleIdPass;
  private readonly classifier = new WorkerProxy<PixelClassifier>(
    new Worker(new URL('./reference/classifier.worker.ts', import.meta.url), { type: 'module' }),
  );
  private sent = new Set<number>();
  private truth!: Promise<ReturnType<PixelClassifier['rasterise']>>;
  private camera!: PerspectiveCamera;
  private swatches!: SwatchPass;
  private width = 0;
  private laterWins = false;

  constructor(
    private readonly depth: DepthRenderer,
    private readonly snapping: Snapping,
  ) {
    this.pass = new TriangleIdPass(depth);
  }

  /** Those of the surfaces that are `undrawn` cover no pixel, but a strategy still fits itself to them. */
  setScene(
    surfaces: readonly Mesh[],
    camera: PerspectiveCamera,
    width: number,
    height: number,
    lights: readonly Light[] = [],
    undrawn: ReadonlySet<Mesh> = new Set(),
  ): void {
    this.camera = camera.clone();
    this.width = width;
    this.laterWins = this.depth.coplanar === 'last';
    this.pass.setScene(surfaces, width, height);
    this.pass.undrawn = undrawn;
    this.swatches = new SwatchPass(this.depth, this.pass.numbered, lights, this.camera, { width, height });
    const drawn = this.pass.numbered.filter(({ mesh }) => !undrawn.has(mesh));
    const objects = drawn.map((listed) => truthOf(listed, camera));
    const geometries = [...new Set(drawn.map(({ mesh }) => mesh.geometry))];
    const added = geometries.filter(({ id }) => !this.sent.has(id)).map(trianglesOf);
    this.sent = new Set(objects.map((object) => object.geometry));
    const view = { ...viewOf(camera, width, height, this.snapping), laterWins: this.laterWins };
    // The worker draws the truth while the GPU draws the pictures. A failure surfaces when it is awaited.
    const isSet = this.classifier.call((classifier) => classifier.setScene(added, objects, view));
    this.truth = this.findTruth(
      isSet,
      objects.some(({ isCutOut }) => isCutOut),
    );
    this.truth.catch(() => {});
  }

  async measure(
    strategies: readonly string[],
    listsFights: boolean,
    signal?: AbortSignal,
  ): Promise<Judgement[] | null> {
    const drawn: { picture: IdPicture; classification: Promise<Classification> }[] = [];
    for (const strategy of strategies) {
      if (signal?.aborted) return null;
      const picture = this.draw(strategy);
      const classification = this.classify(picture);
      classification.catch(() => {});
      drawn.push({ picture, classification });
      // One draw to a task, so that input gets through.
      await new Promise((resolve) => setTimeout(resolve));
    }
    const all: Judgement[] = [];
    for (const [i, { picture, classification }] of drawn.entries()) {
      const verdicts = await this.resolve(strategies[i], classification, signal);
      if (!verdicts || signal?.aborted) return null;
      const brief = { verdicts, winners: (await classification).winners, fights: [] };
      const judgement = listsFights ? await this.withFights(strategies[i], picture, brief, signal) : brief;
      if (!judgement) return null;
      all.push(judgement);
    }
    return signal?.aborted ? null : all;
  }

  /** The share of pixels that a shadow map of this spec lights or shades wrongly. */
  async measureShadow(lamp: ShadowLight, spec: string, signal?: AbortSignal): Promise<number | null> {
    const { nearest } = await this.truth;
    if (signal?.aborted) return null;
    lamp.useShadowMap(spec);
    const shown = this.pass.drawShadow(lamp, this.camera, nearest);
    const objects = this.pass.numbered.map((listed) => truthOf(listed, lamp.camera));
    const view = viewOf(lamp.camera, lamp.mapSize.width, lamp.mapSize.height, this.snapping);
    const toLamp = new Matrix4().multiplyMatrices(
      lamp.camera.matrixWorldInverse,
      this.camera.matrixWorld,
    ).elements;
    return this.classifier.call((classifier) =>
      classifier.judgeShadow(
        { objects, view, toLamp, bias: lamp.bias, slopeBias: lamp.slopeBias },
        transfer(shown, [shown.buffer]),
      ),
    );
  }

  async coverage(): Promise<Coverage> {
    const { coverage, isEmpty } = await this.truth;
    return { coverage, isEmpty };
  }

  async inspect(strategy: string, x: number, y: number, signal?: AbortSignal): Promise<PixelReport | null> {
    const at = y * this.width + x;
    const picture = this.draw(strategy);
    const verdicts = await this.resolve(strategy, this.classify(picture), signal);
    if (!verdicts || signal?.aborted) return null;
    const verdict = verdicts[at] as Verdict;
    const facts = await this.classifier.call((classifier) =>
      classifier.explain(x, y, verdict === Verdict.right ? null : picture),
    );
    if (signal?.aborted) return null;
    return {
      ...facts,
      verdict,
      step: this.precisionOf(strategy)?.step(facts.distance) ?? null,
    };
  }

  precisionOf(strategy: string): PrecisionModel | null {
    return this.pass.precisionOf(strategy, this.camera);
  }

  /** Under the switch it is drawn without it too, to show what the switch itself has spoiled. */
  private draw(strategy: string): IdPicture {
    const { depth, pass, camera } = this;
    const ids = pass.draw(strategy, camera);
    if (!this.laterWins) return { ids };
    const { coplanar } = depth;
    depth.coplanar = 'off';
    const switchedOff = pass.draw(strategy, camera);
    depth.coplanar = coplanar;
    return { ids, switchedOff };
  }

  /** Throws if a later scene has taken this one's place. */
  private async findTruth(isSet: Promise<void>, hasCutOuts: boolean): IdComparison['truth'] {
    const { camera, pass, classifier } = this;
    const checkCurrent = () => {
      if (camera !== this.camera) throw new Error('The scene changed while it was being judged.');
    };
    let ids = hasCutOuts ? pass.drawSolidFragments(camera) : null;
    while (ids) {
      const solid = transfer(ids, [ids.buffer]);
      const layer = await classifier.call((each) => each.peelCutOuts(solid));
      checkCurrent();
      ids = layer && pass.drawSolidFragments(camera, layer);
    }
    const [, truth] = await Promise.all([isSet, classifier.call((each) => each.rasterise())]);
    return truth;
  }

  private async classify(picture: IdPicture): Promise<Classification> {
    await this.truth;
    return this.classifier.call((classifier) => classifier.classify(picture));
  }

  /** Adds the fights, and takes out the winners of those that nobody can see. */
  private async withFights(
    strategy: string,
    picture: IdPicture,
    { verdicts, winners }: Judgement,
    signal?: AbortSignal,
  ): Promise<Judgement | null> {
    const found = await this.classifier.call((classifier) =>
      classifier.findFightingPixels(picture, verdicts),
    );
    if (signal?.aborted) return null;
    const contests = this.swatches.compare(strategy, found);
    for (const { pixels } of contests.filter(({ visible }) => !visible))
      for (const at of pixels) winners[at] = Winner.none;
    const fights = await this.classifier.call((classifier) => classifier.listFights(picture, contests));
    return { verdicts, winners, fights };
  }

  private async resolve(
    strategy: string,
    classification: Promise<Classification>,
    signal?: AbortSignal,
  ): Promise<Uint8Array | null> {
    const [{ verdicts, hiddenTriangles }, { nearest }] = await Promise.all([classification, this.truth]);
    if (signal?.aborted) return null;
    if (hiddenTriangles.length === 0) return verdicts;
    const drawnAlone = this.pass.draw(strategy, this.camera, { triangles: hiddenTriangles, owners: nearest });
    return this.classifier.call((classifier) =>
      classifier.resolve(transfer(verdicts, [verdicts.buffer]), transfer(drawnAlone, [drawnAlone.buffer])),
    );
  }
}
