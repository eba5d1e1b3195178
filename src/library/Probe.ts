import {
  BoxGeometry,
  BufferGeometry,
  Float32BufferAttribute,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Scene,
  WebGLRenderTarget,
  type WebGLRenderer,
} from 'three';
import type { Range } from './precision/curves.js';
import { DEPTH_FORMATS, storageOf, type DepthFormat } from './precision/formats.js';
import { assumedSubject } from './precision/SlicePlan.js';
import { DepthRenderer } from './DepthRenderer.js';
import { precisionModel } from './predict.js';
import { STRATEGIES, type StrategySpec } from './strategies/index.js';

export interface ProbeRow {
  readonly strategy: string;
  readonly distance: number;
  /** The model's smallest gap in metres, or null where none is left. */
  readonly predicted: number | null;
  /** The smallest gap in metres that always sorted correctly, or null for never. */
  readonly measured: number | null;
}

export interface FormatFinding {
  readonly format: DepthFormat;
  readonly honoured: boolean;
  /** The format that it behaves as, if it behaves as any. */
  readonly storedAs: DepthFormat | null;
  readonly message: string;
}

/** Pairs per trial, side by side at nearby distances, so that they fall at different places within a step. */
const PAIRS = 16;
const CELL = 4;
/** The width of the whole row of pairs as a share of their distance, at most. */
const FIELD = 0.1;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A flat quad whose bounds are a cube, so that `fitted` takes it for part of the subject rather than slicing around it. */
function quadWithDepth(): BufferGeometry {
  const corners = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, 0, 0, -1, 0, 0, 1].map((value) => value / 2);
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(corners, 3))
    .setIndex([0, 1, 2, 0, 2, 3]);
}

/** Measures what a driver really resolves, by drawing pairs of surfaces through a DepthRenderer. */
export class Probe {
  private readonly depth: DepthRenderer;
  private readonly target = new WebGLRenderTarget(PAIRS * CELL, CELL, { depthBuffer: false });
  private readonly pixels = new Uint8Array(PAIRS * CELL * 4);
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(1, PAIRS);
  private readonly quad = quadWithDepth();
  private readonly box = new BoxGeometry();
  private readonly green = new MeshBasicMaterial({ color: 0x00ff00 });
  private readonly red = new MeshBasicMaterial({ color: 0xff0000 });
  private readonly unseen = new MeshBasicMaterial({ colorWrite: false, depthWrite: false });
  private readonly fronts: Mesh[] = [];
  private readonly backs: Mesh[] = [];
  /** The scene that the model assumes for `fitted`; other strategies take no notice of it. */
  private readonly subject = new Mesh(this.box, this.unseen);
  private readonly foreground = new Mesh(this.quad, this.unseen);

  constructor(private readonly renderer: WebGLRenderer) {
    this.depth = new DepthRenderer(renderer, { strategies: STRATEGIES });
    for (let i = 0; i < PAIRS; i++) {
      this.fronts.push(new Mesh(this.quad, this.green));
      // Drawn second, so that a tie shows the wrong one.
      this.backs.push(Object.assign(new Mesh(this.quad, this.red), { renderOrder: 1 }));
    }
    this.scene.add(...this.fronts, ...this.backs, this.subject, this.foreground);
  }

  measure<Text extends string>(spec: StrategySpec<Text>, range: Range, distance: number): ProbeRow {
    const strategy: string = spec;
    const model = precisionModel(strategy, range);
    const predicted = model.smallestGap(distance);
    const { near, far } = model.curve;
    this.depth.setStrategy(strategy);
    if (distance < near || distance >= far) return { strategy, distance, predicted, measured: null };

    const subject = assumedSubject(distance, { near, far });
    const spread = Math.max(Math.min(distance / 100, 100), Math.min(predicted ?? 0, distance));
    const start = Math.max(distance - spread / 2, near * (1 + 1e-6));
    const end = Math.max(start, Math.min(start + spread, (distance + far) / 2));
    const cell = Math.min(distance * FIELD, 16) / PAIRS;
    this.aim(range, cell / distance, subject, cell);
    const sorts = (gap: number) => this.sorts(start, end, gap, cell / distance);

    // The back surface has to stay inside the far plane, or it would lose by being clipped.
    let high = Math.min((far - end) * 0.999, Math.max(distance, predicted ?? 0) * 1000);
    if (!sorts(high)) return { strategy, distance, predicted, measured: null };
    let low = distance * 1e-15;
    while (high / low > 1.05) {
      const middle = Math.sqrt(low * high);
      if (sorts(middle) && sorts(Math.min(middle * 1.3, high))) high = middle;
      else low = middle;
    }
    return { strategy, distance, predicted, measured: high };
  }

  /** Finds out from behaviour how each format is stored. */
  formats(): FormatFinding[] {
    const range = { near: 1, far: 1e8 };
    return DEPTH_FORMATS.map((format) => {
      // Reversed depth is about 1 / distance here, so a gap g at distance z changes it by g / z².
      const spacingAt = (z: number) =>
        (this.measure(`reversed-float:${format}:path=frag-depth`, range, z).measured ?? Infinity) / (z * z);
      const spacing = spacingAt(200);
      // Only a float's spacing shrinks towards 0.
      const float = spacingAt(20000) < spacing / 16;
      const bits = Math.round(-Math.log2(spacing));
      const asked = storageOf(format);
      const honoured = float === asked.float && (float || Math.abs(bits - asked.bits) <= 1);
      const stored = float ? 'a float' : `a ${bits}-bit integer`;
      const storedAs = float
        ? 'd32f'
        : Math.abs(bits - 24) <= 1
          ? 'd24'
          : Math.abs(bits - 16) <= 1
            ? 'd16'
            : null;
      return { format, honoured, storedAs, message: `this driver stores ${format} as ${stored}` };
    });
  }

  dispose(): void {
    for (const owned of [this.depth, this.target, this.quad, this.box, this.green, this.red, this.unseen]) {
      owned.dispose();
    }
  }

  private aim(range: Range, cellAngle: number, subject: Range, cell: number): void {
    const { camera } = this;
    camera.near = range.near;
    camera.far = range.far;
    camera.fov = (360 / Math.PI) * Math.atan(cellAngle / 2);
    camera.updateProjectionMatrix();
    this.subject.position.z = -(subject.near + subject.far) / 2;
    this.subject.scale.set(cell, cell, Math.min(subject.far, range.far) - subject.near);
    this.foreground.position.z = -range.near * 1.01;
    this.foreground.scale.setScalar(range.near * cellAngle);
  }

  private sorts(start: number, end: number, gap: number, cellAngle: number): boolean {
    const { renderer, pixels } = this;
    const place = (mesh: Mesh, i: number, distance: number) => {
      mesh.position.set((i + 0.5 - PAIRS / 2) * cellAngle * distance, 0, -distance);
      mesh.scale.set(cellAngle * distance, cellAngle * distance, this.subject.scale.z / 2);
    };
    for (let i = 0; i < PAIRS; i++) {
      const distance = start + (end - start) * ((i * GOLDEN + (i * i * Math.SQRT2) / 64) % 1);
      place(this.fronts[i], i, distance);
      place(this.backs[i], i, distance + gap);
    }
    const destination = renderer.getRenderTarget();
    const { autoClear } = renderer;
    renderer.autoClear = true;
    renderer.setRenderTarget(this.target);
    this.depth.render(this.scene, this.camera);
    renderer.readRenderTargetPixels(this.target, 0, CELL / 2, PAIRS * CELL, 1, pixels);
    renderer.setRenderTarget(destination);
    renderer.autoClear = autoClear;
    return this.fronts.every((_, i) => {
      const at = 4 * (i * CELL + CELL / 2);
      return pixels[at] === 0 && pixels[at + 1] === 255;
    });
  }
}
