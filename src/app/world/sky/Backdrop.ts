import { Mesh, PlaneGeometry, ShaderMaterial } from 'three';
import vertexShader from '../../../../shaders/app/compare/overlay.vert.glsl?raw';
import fragmentShader from '../../../../shaders/app/world/sky/backdrop.frag.glsl?raw';

/** Plain paper behind a model that is shown alone. Like the sky, it takes no part in the depth test. */
export class Backdrop extends Mesh {
  constructor() {
    super(
      new PlaneGeometry(2, 2),
      new ShaderMaterial({
        name: 'backdrop',
        vertexShader,
        fragmentShader,
        depthTest: false,
        depthWrite: false,
      }),
    );
    this.frustumCulled = false;
    this.renderOrder = -3;
  }
}
