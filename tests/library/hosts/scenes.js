import * as THREE from 'three';

export const SIDE = 256;
export const nextFrame = () => new Promise(requestAnimationFrame);

export function createSet(distance, near = 0.1) {
  const renderer = new THREE.WebGLRenderer({ preserveDrawingBuffer: true });
  renderer.setSize(SIDE, SIDE);
  // 40 m fill the frame.
  const camera = new THREE.PerspectiveCamera((360 / Math.PI) * Math.atan(20 / distance), 1, near, 1e8);
  camera.position.set(0, 0, distance);
  return { renderer, scene: new THREE.Scene(), camera };
}

/** A green plate just in front of a red one, which is drawn later. Any red is a fault. */
export function plates(size, gap) {
  const plate = (color, z, renderOrder) =>
    Object.assign(
      new THREE.Mesh(
        new THREE.PlaneGeometry(size, size),
        new THREE.MeshBasicMaterial({ color, toneMapped: false }),
      ).translateZ(z),
      { renderOrder },
    );
  return new THREE.Group().add(plate(0x00ff00, gap, 0), plate(0xff0000, 0, 1));
}

export function read(canvas) {
  const context = new OffscreenCanvas(SIDE, SIDE).getContext('2d');
  context.drawImage(canvas, 0, 0, SIDE, SIDE);
  return context.getImageData(0, 0, SIDE, SIDE).data;
}

/** The pixels that show each of the plates. */
export function countPlates(canvas) {
  const pixels = read(canvas);
  let [green, red] = [0, 0];
  for (let i = 0; i < pixels.length; i += 4) {
    if (pixels[i + 1] > pixels[i] + 60 && pixels[i + 1] > pixels[i + 2] + 60) green++;
    if (pixels[i] > pixels[i + 1] + 60 && pixels[i] > pixels[i + 2] + 60) red++;
  }
  return { green, red };
}

/** The mean difference of the channels, in 8-bit steps. */
export const meanDifference = (a, b) =>
  a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / (0.75 * a.length);
