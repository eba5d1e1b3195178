/** Progress on stderr, with an estimate of the time left. */
export class Progress {
  private readonly started = performance.now();
  private done = 0;

  /** `total` is the sum of the weights that `step` will be given. */
  constructor(private readonly total: number) {}

  async step<T>(label: string, weight: number, task: () => Promise<T>): Promise<T> {
    const seconds = Math.ceil(
      (((performance.now() - this.started) / this.done) * (this.total - this.done)) / 1000,
    );
    const left =
      this.done === 0
        ? ''
        : `, about ${seconds > 90 ? `${Math.round(seconds / 60)} min` : `${seconds} s`} left`;
    const line = `[${Math.floor((100 * this.done) / this.total)}%${left}] ${label}`;
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    try {
      return await task();
    } finally {
      this.done += weight;
      if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    }
  }
}
