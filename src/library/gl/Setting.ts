type Setter = (a: never, b: never, c: never, d: never) => void;

/** One piece of GL state, of up to four values: what the host last set it to, and what we have laid over that. */
export class Setting<Values extends unknown[] = number[]> {
  /** What stock three.js, or whoever shares the context, has set. */
  readonly host = [] as unknown[] as Values;
  private readonly actual: unknown[] = [];
  /** Whether the two may differ. Most settings are restored for every draw, and have not been touched. */
  private isOverridden = false;

  /** `send` sets it without being recorded. `query` asks GL for it, which may stall. */
  constructor(
    private readonly send: Setter,
    private readonly query: () => Iterable<unknown>,
  ) {}

  read(): void {
    this.record(...this.query());
  }

  /** The host has set it. */
  record(a?: unknown, b?: unknown, c?: unknown, d?: unknown): void {
    fill(this.host, a, b, c, d);
    fill(this.actual, a, b, c, d);
    this.isOverridden = false;
  }

  override(a: Values[0], b?: Values[1], c?: Values[2], d?: Values[3]): void {
    const { actual } = this;
    if (actual[0] === a && actual[1] === b && actual[2] === c && actual[3] === d) return;
    fill(actual, a, b, c, d);
    this.isOverridden = true;
    this.send(a as never, b as never, c as never, d as never);
  }

  restore(): void {
    if (!this.isOverridden) return;
    const { host } = this;
    this.override(host[0], host[1], host[2], host[3]);
    this.isOverridden = false;
  }

  /** GL unbinds an object that is deleted, and will not bind it again. */
  forget(object: unknown): void {
    if (this.host[0] === object) this.host[0] = null;
    if (this.actual[0] === object) this.actual[0] = null;
  }
}

/** One that front and back faces each have. We set both alike, and put back each as it was. */
export class TwoSidedSetting {
  constructor(
    private readonly front: Setting,
    private readonly back: Setting,
  ) {}

  override(a: number, b?: number, c?: number): void {
    this.front.override(a, b, c);
    this.back.override(a, b, c);
  }

  restore(): void {
    this.front.restore();
    this.back.restore();
  }
}

function fill(values: unknown[], a: unknown, b: unknown, c: unknown, d: unknown): void {
  values[0] = a;
  values[1] = b;
  values[2] = c;
  values[3] = d;
}
