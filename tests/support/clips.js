import { readLinkStrictly } from '../../src/app/state/link.ts';
import { decode, fromDataUrl } from './pictures.js';

export const clipOf = (link, rest) => ({
  state: readLinkStrictly(link),
  subject: 'view',
  seconds: 0.1,
  fps: 30,
  width: 160,
  height: 90,
  format: 'png',
  ...rest,
});

/** Records a clip on capture.html, and returns its pieces. */
function piecesOf(page, clip) {
  return page.evaluate(async (asked) => {
    const recorder = await window.headless.startClip(asked);
    const pieces = [];
    try {
      for (let i = 0; i < Math.round(asked.seconds * asked.fps); i++) pieces.push(...(await recorder.next()));
    } finally {
      await recorder.close();
    }
    return pieces.map(({ position, bytes }) => ({ position, bytes: [...bytes] }));
  }, clip);
}

export const framesOf = async (page, clip) => (await piecesOf(page, clip)).map(({ bytes }) => decode(bytes));

export async function fileOf(page, clip) {
  const file = [];
  for (const { position, bytes } of await piecesOf(page, clip))
    bytes.forEach((byte, i) => (file[position + i] = byte));
  return Buffer.from(file);
}

/** A video's length, and its picture at a time, as the browser plays it. */
export async function play(page, file, time) {
  const { duration, url } = await page.evaluate(
    async (bytes, seconds) => {
      const video = document.createElement('video');
      const event = (name) =>
        new Promise((resolve, reject) => {
          video.addEventListener(name, resolve);
          video.onerror = () => reject(new Error(video.error.message));
        });
      video.src = URL.createObjectURL(new Blob([Uint8Array.from(bytes)]));
      // A frame is ready to be copied once it is presented, which may be after `loadeddata` or `seeked`.
      const presented = () =>
        new Promise((resolve) => {
          video.requestVideoFrameCallback((_, { mediaTime }) => resolve(mediaTime));
          setTimeout(resolve, 1000);
        });
      const seek = async (to) => {
        const [shownAt] = await Promise.all([presented(), event('seeked'), (video.currentTime = to)]);
        return shownAt;
      };
      await event('loadeddata');
      // A busy Chromium now and then reports no frame, or the first one late. Then it seeks away and back.
      for (let shownAt; (shownAt = await seek(seconds)) === undefined || (shownAt === 0 && seconds > 0.1);)
        await seek(0);
      const size = { width: video.videoWidth, height: video.videoHeight };
      const canvas = Object.assign(document.createElement('canvas'), size);
      canvas.getContext('2d').drawImage(video, 0, 0);
      return { duration: video.duration, url: canvas.toDataURL() };
    },
    [...file],
    time,
  );
  return { duration, picture: fromDataUrl(url) };
}
