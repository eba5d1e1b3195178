/** Where an object lies along the view axis. */
export interface Extent {
  near: number;
  far: number;
  /** Half the diagonal of its bounds. */
  radius: number;
  /** False when a shader, a skeleton or a callback may move vertices outside those bounds. */
  certain: boolean;
}
