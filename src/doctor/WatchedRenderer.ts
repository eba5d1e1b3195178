import type { Material, Mesh, PerspectiveCamera, WebGLRenderer } from 'three';
import { DepthRenderer } from '../depth/DepthRenderer.js';
import { DerivedMaterials } from '../depth/three/DerivedMaterials.js';
import { contestsIn, examine, sharesNow, type Finding } from './examine.js';
import type { Picture } from './overlay.js';
import type { Cure, Diagnosis } from './protocol.js';
import { RendererWatcher } from './RendererWatcher.js';
import { isLater, isLine } from './sceneGraph.js';
import { StandInCanvas } from './StandInCanvas.js';
import { override, SurfacePass } from './SurfacePass.js';

/** Opaque magenta, as bytes in a Uint32Array. */
const MARK = 0xffff00ff;

/** One of a page's renderers: examines it, and applies cures to it. */
export class WatchedRenderer {
  readonly watcher: RendererWatcher;
  private readonly standIn: StandInCanvas;
  private library: DepthRenderer | null = null;
  private undoCure: (() => void)[] = [];
  private findings: Finding[] = [];
  private size = { width: 0, height: 0 };

  constructor(readonly renderer: WebGLRenderer) {
    this.standIn = new StandInCanvas(renderer);
    this.watcher = new RendererWatcher(renderer);
  }

  /** `onExamined` is called within the page's own frame. */
  diagnose(onExamined: () => void): Promise<Diagnosis> {
    return this.withPass((pass) => {
      const { findings, diagnosis } = examine(pass, this.watcher);
      this.findings = findings;
      this.size = { width: pass.width, height: pass.height };
      onExamined();
      return diagnosis;
    });
  }

  /** The picture is there only if the page draws no more, and so will not show the cure by itself. */
  examineAgain(onExamined: () => void): Promise<{ shares: (number | null)[]; picture: Picture | null }> {
    return this.withPass((pass, isIdle) => {
      const { contests, colours } = contestsIn(pass);
      onExamined();
      return {
        shares: sharesNow(pass, contests, this.findings),
        picture: isIdle ? { width: pass.width, height: pass.height, pixels: colours } : null,
      };
    });
  }

  marks(): Picture {
    const pixels = new Uint32Array(this.size.width * this.size.height);
    for (const finding of this.findings) for (const at of finding.pixels) pixels[at] = MARK;
    return { ...this.size, pixels };
  }

  /** In place of any earlier cure. It is applied once, as pasted code would be. */
  apply(cure: Cure | null): void {
    for (const undo of this.undoCure.splice(0).reverse()) undo();
    const { main } = this.watcher;
    if (cure?.kind === 'library') {
      const library = new DepthRenderer(this.renderer, {
        strategy: cure.strategy,
        coplanar: cure.coplanar ? 'last' : 'off',
      });
      this.library = library.install();
      this.watcher.wrapRender();
      this.undoCure.push(
        () => library.dispose(),
        () => (this.library = null),
      );
    } else if (cure?.kind === 'planes' && main) {
      const camera = main.camera as PerspectiveCamera;
      this.undoCure.push(
        () => camera.updateProjectionMatrix(),
        override(camera, { near: cure.near, far: cure.far }),
      );
      camera.updateProjectionMatrix();
    } else if (cure?.kind === 'offset' && main) {
      for (const { fight, objects } of this.findings) {
        if (fight.cause !== 'coplanar') continue;
        const earlier =
          objects.find((_, i) => isLine(objects[1 - i])) ??
          objects[isLater(objects[0], objects[1], main.scene) ? 1 : 0];
        for (const material of [(earlier as Mesh).material].flat() as Material[])
          this.undoCure.push(
            override(material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 }),
          );
      }
    }
  }

  private withPass<T>(task: (pass: SurfacePass, isIdle: boolean) => T): Promise<T> {
    const { renderer, watcher, standIn } = this;
    return watcher.atMainPass((main, isIdle) => {
      const materials = new DerivedMaterials(renderer);
      const pass = new SurfacePass(watcher, main, materials, this.library);
      try {
        const result = standIn.during(main.format, () => pass.use(() => task(pass, isIdle)));
        if (renderer.getContext().isContextLost()) throw new Error('It lost its WebGL context.');
        return result;
      } finally {
        materials.dispose();
      }
    });
  }
}
