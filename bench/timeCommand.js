import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Runs a command of the build in a folder. What it writes, as `file` if that is given, is thrown away. */
export async function runCommand(folder, args, { gl, browser }, file = '') {
  const out = mkdtempSync(join(tmpdir(), 'planet-depth-bench-'));
  const options = ['--gl', gl, ...(browser ? ['--browser', browser] : []), '--out', join(out, file)];
  const start = performance.now();
  try {
    const { stderr } = await promisify(execFile)(process.execPath, [
      join(folder, 'dist/cli/main.js'),
      ...args,
      ...options,
    ]);
    return { ms: performance.now() - start, stderr };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** Milliseconds that it takes, from start to exit. */
export const timeCommand = async (folder, args, options) => (await runCommand(folder, args, options)).ms;
