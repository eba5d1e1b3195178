import type { State } from '../state/state.js';

/** Some bytes of a file. They may overwrite earlier ones, as when a header is filled in at the end. */
export interface FileChunk {
  readonly position: number;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** Turns frames into pieces, which it hands over as it goes and does not keep. */
export interface Encoder {
  add(frame: CanvasRenderingContext2D, state: State): Promise<FileChunk[]>;
  finish(): Promise<FileChunk[]>;
  cancel?(): Promise<void>;
}
