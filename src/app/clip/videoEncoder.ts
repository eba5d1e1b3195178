import {
  canEncodeVideo,
  Mp4OutputFormat,
  Output,
  Quality,
  StreamTarget,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
  type StreamTargetChunk,
} from 'mediabunny';
import { FILE_FORMATS, frameCountOf, type Clip } from './Clip.js';
import type { Encoder, FileChunk } from './Encoder.js';

const CODECS = {
  // The index goes first, so that a web page can play the file before all of it has come.
  mp4: { codec: 'avc', name: 'H.264', container: () => new Mp4OutputFormat({ fastStart: 'reserve' }) },
  webm: { codec: 'vp9', name: 'VP9', container: () => new WebMOutputFormat() },
} as const;
type VideoFormat = keyof typeof CODECS;

/** A fight is noise, which usual rates smooth away. docs/performance.md has what survives at this one. */
const BITS_PER_PIXEL = 1;
/** Bits a second. More would need a level of H.264 above 5.2, which few players have. */
const MAX_BITRATE = 2e8;
/** The most of the file that waits in the page before it is handed over. */
const PIECE_BYTES = 2 ** 20;

const qualityOf = ({ width, height, fps }: Clip) =>
  new Quality({ bitrate: Math.min(Math.round(BITS_PER_PIXEL * width * height * fps), MAX_BITRATE) });

const canEncode = (clip: Clip, format: VideoFormat) =>
  canEncodeVideo(CODECS[format].codec, { width: clip.width, height: clip.height, quality: qualityOf(clip) });

async function checkCodec(clip: Clip, format: VideoFormat): Promise<void> {
  if (await canEncode(clip, format)) return;
  const other = format === 'mp4' ? 'webm' : 'mp4';
  const instead = (await canEncode(clip, other)) ? other : 'gif';
  throw new Error(
    `This browser cannot encode ${CODECS[format].name} at ${clip.width}×${clip.height}, so it cannot write ` +
      `${FILE_FORMATS[format]}. Choose ${FILE_FORMATS[instead]} (.${instead}) instead.`,
  );
}

/** MP4 or WebM, through the browser's own codecs. */
export async function videoEncoder(clip: Clip, format: VideoFormat): Promise<Encoder> {
  await checkCodec(clip, format);
  const { codec, container } = CODECS[format];
  const pieces: FileChunk[] = [];
  const stream = new WritableStream<StreamTargetChunk>({
    write: ({ position, data }) => void pieces.push({ position, bytes: data }),
  });
  const target = new StreamTarget(stream, { chunked: true, chunkSize: PIECE_BYTES });
  const output = new Output({ format: container(), target });
  const source = new VideoSampleSource({ codec, quality: qualityOf(clip) });
  output.addVideoTrack(source, { frameRate: clip.fps, maximumPacketCount: frameCountOf(clip) });
  await output.start();
  let frames = 0;
  return {
    async add({ canvas }) {
      const sample = new VideoSample(canvas, { timestamp: frames++ / clip.fps, duration: 1 / clip.fps });
      await source.add(sample).finally(() => sample.close());
      return pieces.splice(0);
    },
    async finish() {
      await output.finalize();
      return pieces.splice(0);
    },
    async cancel() {
      if (output.state === 'started') await output.cancel();
    },
  };
}
