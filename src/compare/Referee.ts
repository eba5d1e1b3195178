import { InstancedMesh, Matrix4, type Mesh, type PerspectiveCamera } from 'three';
import type { DepthRenderer } from '../depth/DepthRenderer.js';
import { Offloaded } from '../world/Offloaded.js';
import type { MeshData } from '../world/streaming/parts.js';
import { scoreOf, type Score } from './Score.js';
import { SurfacePass, trianglesOf } from './SurfacePass.js';
import type { Judge } from './truth/Judge.js';
import { Verdict, type TruthObject } from './truth/types.js';

/** What a click on a pixel finds out. Distances are metres along the view axis. */
export interface Finding {
  readonly verdict: Verdict;
  readonly nearest: string | null;
  readonly other: string | null;
  readonly distance: number;
  readonly gap: number;
  readonly coplanar: boolean;
  readonly step: number | null;
}

export interface MeasureOptions {
  /** Stops the work, which then yields null. */
  readonly signal?: AbortSignal;
  /** Asks for rough results on the way. */
  onEstimate?(scores: Score[], progress: number): void;
}

/** Rays per call to the worker: few enough that a moved camera is noticed at once. */
const RAYS_PER_RUN = 30000;

/** Compares what strategies draw with ground truth from a worker. */
export class Referee {
  private readonly pass: SurfacePass;
  private readonly judge = new Offloaded<Judge>(
    new Worker(new URL('./truth/judge.worker.ts', import.meta.url), { type: 'module' }),
  );
  private sent = new Set<number>();
  private camera!: PerspectiveCamera;
  private width = 0;
  private height = 0;

  constructor(private readonly depth: DepthRenderer) {
    this.pass = new SurfacePass(depth);
  }

  /** Takes a copy of the scene as it stands; `measure` and `inspect` work on that. */
  async setScene(
    surfaces: readonly Mesh[],
    camera: PerspectiveCamera,
    width: number,
    height: number,
  ): Promise<void> {
    this.camera = camera.clone();
    this.width = width;
    this.height = height;
    this.pass.setScene(surfaces, width, height);
    const instance = new Matrix4();
    const objects = this.pass.listed.flatMap(({ mesh, side, firstId, triangles, instances }) =>
      Array.from({ length: instances }, (_, i): TruthObject => {
        const modelView = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, mesh.matrixWorld);
        if (mesh instanceof InstancedMesh)
          modelView.multiply(instance.fromArray(mesh.instanceMatrix.array, 16 * i));
        return {
          geometry: mesh.geometry.id,
          modelView: modelView.elements,
          side,
          firstId: firstId + i * triangles,
        };
      }),
    );
    const geometries = [...new Set(surfaces.map((mesh) => mesh.geometry))];
    const added = geometries.filter(({ id }) => !this.sent.has(id)).map(trianglesOf);
    this.sent = new Set(objects.map((object) => object.geometry));
    const tanY = Math.tan((camera.fov * Math.PI) / 360);
    const view = { width, height, tanX: tanY * camera.aspect, tanY, near: camera.near, far: camera.far };
    await this.judge.call((judge) => judge.setScene(added, objects, view));
  }

  async measure(
    strategies: readonly string[],
    { signal, onEstimate }: MeasureOptions = {},
  ): Promise<Score[] | null> {
    const { width, height, pass, camera } = this;
    const pictures: Uint32Array[] = [];
    for (const strategy of strategies) {
      if (signal?.aborted) return null;
      pictures.push(pass.draw(strategy, camera));
      // One draw to a task, so that input gets through.
      await new Promise((resolve) => setTimeout(resolve));
    }
    let verdicts: Uint8Array[] = [];
    for (const stride of onEstimate ? [8, 4, 2, 1] : [1]) {
      const rows = Math.ceil((RAYS_PER_RUN * stride * stride) / width);
      for (let row = 0; row < height; row += rows) {
        if (signal?.aborted) return null;
        await this.judge.call((judge) => judge.cast(stride, row, row + rows));
      }
      verdicts = [];
      for (const ids of pictures) {
        if (signal?.aborted) return null;
        verdicts.push(await this.judge.call((judge) => judge.judge(ids, stride)));
      }
      if (stride > 1 && !signal?.aborted)
        onEstimate?.(
          verdicts.map((each) => scoreOf(each, width, height)),
          1 / stride ** 2,
        );
    }
    const scores: Score[] = [];
    for (const [i, each] of verdicts.entries()) {
      if (signal?.aborted) return null;
      scores.push(scoreOf(await this.markMissing(strategies[i], each), width, height));
    }
    return signal?.aborted ? null : scores;
  }

  /** `x` and `y` count pixels from the lower left. */
  async inspect(strategy: string, x: number, y: number): Promise<Finding> {
    const at = y * this.width + x;
    const picture = this.pass.draw(strategy, this.camera);
    const facts = await this.judge.call((judge) => judge.explain(x, y, picture[at]));
    const alone = new Uint8Array(picture.length).fill(facts.verdict, at, at + 1);
    const verdict = (await this.markMissing(strategy, alone))[at] as Verdict;
    // The step is that of the last frame drawn, which must be this strategy's.
    this.pass.draw(strategy, this.camera);
    return {
      ...facts,
      verdict,
      nearest: this.nameOf(facts.nearest),
      other: this.nameOf(facts.other),
      step: this.depth.stepAt(facts.distance),
    };
  }

  private async markMissing(strategy: string, verdicts: Uint8Array): Promise<Uint8Array> {
    if (!verdicts.includes(Verdict.wrongOrder)) return verdicts;
    const present = this.pass.draw(
      strategy,
      this.camera,
      await this.judge.call((judge) => judge.nearestIds()),
    );
    return this.judge.call((judge) => judge.markMissing(verdicts, present));
  }

  private nameOf(id: number): string | null {
    const owner = this.pass.listed.findLast(({ firstId }) => firstId <= id);
    if (!owner) return null;
    const labels = owner.mesh.geometry.userData.labels as MeshData['labels'];
    return labels ? labels.names[labels.ofTriangle[id - owner.firstId]] : owner.mesh.name || 'unnamed mesh';
  }
}
