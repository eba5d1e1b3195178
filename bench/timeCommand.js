import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Milliseconds that the build in a folder takes for a whole command. What it writes is thrown away. */
export async function timeCommand(folder, args, { gl, browser }) {
  const out = mkdtempSync(join(tmpdir(), 'planet-depth-bench-'));
  const options = ['--gl', gl, ...(browser ? ['--browser', browser] : []), '--out', out];
  const start = performance.now();
  try {
    await promisify(execFile)(process.execPath, [join(folder, 'dist/cli/main.js'), ...args, ...options]);
    return performance.now() - start;
  } finally {
    rmSync(out, { recursive: true });
  }
}
