import { writeLink } from '../state/link.js';
import { encodePng } from '../state/pngState.js';
import type { Clip } from './Clip.js';
import type { Encoder, FileChunk } from './Encoder.js';

/** Each piece is a whole file, which the app opens at that frame. */
const pngEncoder: Encoder = {
  add: async ({ canvas }, state) => [{ position: 0, bytes: encodePng(canvas, writeLink(state)) }],
  finish: async () => [],
};

async function gifEncoder({ fps }: Clip): Promise<Encoder> {
  const { GifWriter } = await import('../compare/GifWriter.js');
  const gif = new GifWriter(1000 / fps);
  let length = 0;
  function append(bytes: FileChunk['bytes']): FileChunk[] {
    const position = length;
    length += bytes.length;
    return [{ position, bytes }];
  }
  return {
    async add(frame) {
      gif.add(frame);
      return append(gif.take());
    },
    finish: async () => append(gif.finish()),
  };
}

/** Loads the code for a clip's format. Throws if this browser cannot write it. */
export async function openEncoder(clip: Clip): Promise<Encoder> {
  if (clip.format === 'png') return pngEncoder;
  if (clip.format === 'gif') return gifEncoder(clip);
  const { videoEncoder } = await import('./videoEncoder.js');
  return videoEncoder(clip, clip.format);
}
