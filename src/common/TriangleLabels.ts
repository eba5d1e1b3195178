/** Names for the parts of one merged mesh, kept in its `geometry.userData.labels`. */
export interface TriangleLabels {
  readonly names: string[];
  /** For each triangle, an index into `names`. */
  readonly ofTriangle: Uint8Array;
}
