import * as THREE from 'three';

/** Metres. Two pixels at the stage's distance: more than a thin line strays from its face, and less than any clearance. */
export const LIFT = 0.1;

/**
 * What a scene is built on. Each is built three times:
 * - `given`, as a user would write it, for the library;
 * - `right`, with the answer worked in, for stock three.js;
 * - `leaky`, the same but with the `hidden` things left in, to learn how much of them stock lets through.
 */
export class Stage {
  scene = new THREE.Scene();
  /** It looks down on the plane y = 0 from 7.7 m, where a pixel is 5 cm. */
  camera = new THREE.PerspectiveCamera(45, 1, 1, 100);
  /** Callbacks note their calls here, and the library must make the same. */
  calls = [];
  hasHidden = false;

  constructor(version) {
    this.version = version;
    this.isReference = version !== 'given';
    this.look([2.3, 5.5, 4.9]);
  }

  look(from, at = [0, 0, 0]) {
    this.camera.position.set(...from);
    this.camera.lookAt(...at);
  }

  /** Frames from several sides. From any one place, a driver's rounding may happen to favour the right face. */
  lookAround() {
    return [0.44, 1.3, 2.5, 3.9, 5.2].map(
      (turn) => () => this.look([5.4 * Math.sin(turn), 5.5, 5.4 * Math.cos(turn)]),
    );
  }

  lens(settings) {
    Object.assign(this.camera, settings).updateProjectionMatrix();
  }

  add(object, x = 0, y = 0, z = 0) {
    object.position.set(x, y, z);
    this.scene.add(object);
    return object;
  }

  /** It wins in its plane: the reference draws it on the same pixels and at the same turn, but this much nearer. */
  lifted(object, metres = LIFT) {
    if (!this.isReference) return object;
    const { onBeforeRender, onAfterRender } = object;
    object.onBeforeRender = (renderer, scene, camera, ...rest) => {
      onBeforeRender.call(object, renderer, scene, camera, ...rest);
      const { z } = new THREE.Vector3()
        .setFromMatrixPosition(object.matrixWorld)
        .applyMatrix4(camera.matrixWorldInverse);
      const depthAt = (viewZ) => new THREE.Vector3(0, 0, viewZ).applyMatrix4(camera.projectionMatrix).z + 1;
      renderer.getContext().depthRange(0, depthAt(z + metres) / depthAt(z));
    };
    object.onAfterRender = (renderer, ...rest) => {
      renderer.getContext().depthRange(0, 1);
      onAfterRender.call(object, renderer, ...rest);
    };
    return object;
  }

  /** Its later parts win over its earlier: the reference draws it first, with a depth test that always passes. */
  painted(mesh) {
    if (!this.isReference) return mesh;
    for (const material of [mesh.material].flat()) material.depthFunc = THREE.AlwaysDepth;
    return this.inTurn(mesh, -1);
  }

  /** The reference draws it at this `renderOrder`. */
  inTurn(object, renderOrder) {
    return this.isReference ? Object.assign(object, { renderOrder }) : object;
  }

  /** An object or a material that something else covers, if only just. */
  hidden(thing) {
    this.hasHidden = true;
    return Object.assign(thing, { visible: this.version !== 'right' });
  }
}

/*
 * A scene's `build` takes a Stage. It may return a function for each frame, which makes that frame's changes.
 * The other settings are:
 * - `spec`, the one strategy that the scene is about;
 * - `options`, for the renderer, and `size`, its width and height;
 * - `excuse`, a warning that stands in for the right picture;
 * - `strayPixels`, if it needs more than the usual allowance;
 * - `isSlow`, to leave it to the slow tests.
 */

/** A scene that is wrong until the switch is on. */
export const fighting = (build, settings) => ({ build, fights: true, ...settings });
/** A scene that stock three.js draws right, and that the switch must not spoil. */
export const sound = (build, settings) => ({ build, fights: false, ...settings });
