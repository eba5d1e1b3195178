import { timeLeft } from '../common/timeLeft.js';

const DETAIL_MS = 3000;

const print = (line: string) => process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);

/** Progress on stderr, with an estimate of the time left. */
export class Progress {
  private readonly started = performance.now();
  private done = 0;

  /** `total` is the sum of the weights that `step` will be given. `detail` tells how a long step is getting on, if it can. */
  constructor(
    private readonly total: number,
    private readonly detail?: () => Promise<string>,
  ) {}

  async step<T>(label: string, weight: number, task: () => Promise<T>): Promise<T> {
    const left =
      this.done === 0 ? '' : `, ${timeLeft(performance.now() - this.started, this.done, this.total)}`;
    const line = `[${Math.floor((100 * this.done) / this.total)}%${left}] ${label}`;
    let isDone = false;
    const tell = async () => {
      const detail = await this.detail?.().catch(() => '');
      if (detail && !isDone) print(`${line}, ${detail}`);
    };
    print(line);
    const timer = setInterval(tell, DETAIL_MS);
    try {
      return await task();
    } finally {
      clearInterval(timer);
      isDone = true;
      this.done += weight;
      if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    }
  }
}
