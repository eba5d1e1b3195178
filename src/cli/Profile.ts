import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A browser's helper processes may write, or on Windows hold files open, for a moment after it has gone. */
const PATIENCE = { maxRetries: 8, retryDelay: 50 };

const profiles = new Set<Profile>();
process.once('exit', () => profiles.forEach((profile) => profile.remove()));

/**
 * A browser's temporary folder. It holds the addresses that were opened, and any login, so it must go however the
 * process ends. Puppeteer removes its own only when the browser is closed in good order.
 */
export class Profile {
  readonly folder = mkdtempSync(join(tmpdir(), 'planet-depth-profile-'));
  private readonly stop = new AbortController();
  /** For the browser that uses the folder, which is killed first so that it writes no more. */
  readonly signal = this.stop.signal;

  constructor() {
    profiles.add(this);
  }

  remove(): void {
    profiles.delete(this);
    this.stop.abort();
    // Node retries only the last step, which fails for good if a file has been added since it listed the folder.
    for (let attempts = 3; attempts > 0; attempts--) {
      try {
        return rmSync(this.folder, { recursive: true, force: true, ...PATIENCE });
      } catch {
        continue;
      }
    }
    console.error(`The browser's profile could not be removed. Please delete "${this.folder}".`);
  }
}
