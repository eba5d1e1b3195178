import { InputError } from '../../common/InputError.js';

/* A saved PNG holds `{"version": 1, "link": "?view=…"}` in a tEXt chunk with this keyword. */
const KEYWORD = 'planet-depth\0';
const VERSION = 1;
const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];
/** The signature and the IHDR chunk. */
const HEADER_LENGTH = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** Adds a chunk after the header. `content` starts with the chunk's type. */
function withChunk(png: Uint8Array, content: string): Uint8Array<ArrayBuffer> {
  const body = new TextEncoder().encode(content);
  const result = new Uint8Array(png.length + body.length + 8);
  const view = new DataView(result.buffer);
  result.set(png.subarray(0, HEADER_LENGTH));
  view.setUint32(HEADER_LENGTH, body.length - 4);
  result.set(body, HEADER_LENGTH + 4);
  view.setUint32(HEADER_LENGTH + 4 + body.length, crc32(body));
  result.set(png.subarray(HEADER_LENGTH), HEADER_LENGTH + body.length + 8);
  return result;
}

export const withLink = (png: Uint8Array, link: string) =>
  withChunk(png, `tEXt${KEYWORD}${JSON.stringify({ version: VERSION, link })}`);

/** PNG's own keyword, in the chunk for UTF-8. The zeros say: not compressed, no language, and no translated keyword. */
const withCopyright = (png: Uint8Array, notice: string) =>
  withChunk(png, `iTXtCopyright\0\0\0\0\0${notice.replaceAll('\0', '')}`);

export function linkIn(png: Uint8Array, name: string): string {
  if (!SIGNATURE.every((byte, i) => png[i] === byte)) throw new InputError(`"${name}" is not a PNG file.`);
  const view = new DataView(png.buffer, png.byteOffset, png.length);
  const start = `tEXt${KEYWORD}`;
  for (let at = SIGNATURE.length; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    const text = (length: number) => new TextDecoder().decode(png.subarray(at + 4, at + 4 + length));
    if (text(start.length) !== start) continue;
    const length = 4 + view.getUint32(at);
    if (
      at + length + 8 > png.length ||
      crc32(png.subarray(at + 4, at + 4 + length)) !== view.getUint32(at + 4 + length)
    ) {
      throw new InputError(`The state stored in "${name}" is damaged.`);
    }
    const { version, link } = JSON.parse(text(length).slice(start.length)) as {
      version: number;
      link: string;
    };
    if (version > VERSION)
      throw new InputError(`"${name}" was saved by a newer planet-depth (format ${version}).`);
    return String(link);
  }
  throw new InputError(
    `"${name}" holds no planet-depth state. Editors and chat apps often strip it: use the original file.`,
  );
}

/** Through toDataURL, because toBlob waits for idle time and takes five times as long. */
export function encodePng(canvas: HTMLCanvasElement, link: string, credits = ''): Uint8Array<ArrayBuffer> {
  const text = atob(canvas.toDataURL().split(',')[1]);
  if (!text) throw new Error(`The browser could not encode a ${canvas.width}×${canvas.height} PNG.`);
  const png = new Uint8Array(text.length);
  for (let i = 0; i < png.length; i++) png[i] = text.charCodeAt(i);
  return withLink(credits ? withCopyright(png, credits) : png, link);
}
