import type { Texture } from 'three';
import type { ImageCache } from '../model/GltfReader.js';
import { digestOf, type Bytes } from './bytes.js';
import { keepOpen } from './upstream/loaders.js';

interface SharedImage {
  /** The file, since two can have one digest. */
  readonly bytes: Bytes;
  readonly texture: Promise<Texture>;
  users: number;
  close?: () => void;
}

/** One tile's use of the images. */
export interface ImageLease extends ImageCache {
  release(): void;
}

const isSame = (a: Bytes, b: Bytes) => a.length === b.length && a.every((byte, i) => byte === b[i]);

/** Images by their content. Tiles often repeat one, as a file or embedded, and it is decoded and held once. */
export class SharedImages {
  private readonly entries = new Map<string, SharedImage>();
  private readonly keys = new WeakMap<Texture['source'], string>();

  /** The same for all textures of one image, whenever it was loaded. */
  keyOf(texture: Texture): string | undefined {
    return this.keys.get(texture.source);
  }

  lease(): ImageLease {
    const held: string[] = [];
    let isReleased = false;
    return {
      load: (bytes, decode) => {
        // A tile can fail while some of its images are still on their way.
        if (isReleased) return decode();
        let key = digestOf(bytes);
        while (!isSame(this.entries.get(key)?.bytes ?? bytes, bytes)) key += '+';
        const entry = this.entries.get(key) ?? this.add(key, bytes, decode());
        held.push(key);
        entry.users++;
        // A clone has its own sampler, and shares the texels.
        return entry.texture.then((texture) => texture.clone());
      },
      release: () => {
        isReleased = true;
        for (const key of held.splice(0)) this.drop(key);
      },
    };
  }

  private add(key: string, bytes: Bytes, decoding: Promise<Texture>): SharedImage {
    const entry: SharedImage = {
      // A copy, or it would keep the whole tile's file.
      bytes: bytes.slice(),
      users: 0,
      texture: decoding.then((texture) => {
        this.keys.set(texture.source, key);
        entry.close = keepOpen(texture.image);
        return texture;
      }),
    };
    this.entries.set(key, entry);
    return entry;
  }

  private drop(key: string): void {
    const entry = this.entries.get(key);
    if (!entry || --entry.users > 0) return;
    this.entries.delete(key);
    entry.close?.();
  }
}
