import { DirectionalLight, Euler, MeshStandardMaterial, Quaternion, Vector3, type Material } from 'three';
import { POLE_RADIUS } from '../world/ellipsoid.js';
import type { Viewpoint } from '../world/Viewpoint.js';
import { studioEnvironmentMap } from './studioEnvironmentMap.js';

/** The key light of the headless app, in the camera's axes. */
const KEY_LIGHT = new Vector3(-0.55, 0.6, 0.58);
/** The headless app stays level while the camera looks down at the model. */
const STUDIO_TILT = new Quaternion().setFromAxisAngle(new Vector3(1, 0, 0), 0.5);
const STUDIO_UP = new Vector3(0, 1, 0);

/** One for all content, since three.js takes a while to blur it for rough materials. */
const environmentMap = studioEnvironmentMap();
const turn = new Quaternion();
const up = new Vector3();

/** The light on a user's content: the sun and a headless app that stands level, or a key light and one that turns with the camera. */
export class ContentLight extends DirectionalLight {
  private readonly environmentRotation = new Euler();

  constructor() {
    super(0xfff6e8, 1.2);
  }

  setEnvironmentMap(material: Material): void {
    if (material instanceof MeshStandardMaterial)
      Object.assign(material, { envMap: environmentMap, envMapRotation: this.environmentRotation });
  }

  /** `centre` is the content's, Earth-centred. */
  follow({ camera, eye }: Viewpoint, sun: Vector3 | null, centre: Readonly<Vector3>): void {
    if (sun) {
      this.position.copy(sun);
      // Content as large as the Earth has no one way up.
      turn.setFromUnitVectors(
        STUDIO_UP,
        up.copy(centre.length() < 0.9 * POLE_RADIUS ? eye : centre).normalize(),
      );
    } else {
      this.position.copy(KEY_LIGHT).applyQuaternion(camera.quaternion);
      turn.multiplyQuaternions(camera.quaternion, STUDIO_TILT);
    }
    this.environmentRotation.setFromQuaternion(turn.normalize());
  }
}
