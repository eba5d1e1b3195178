// Loaded before the command line. The disk is full by the time that a picture is written.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { writeFileSync } = fs;
fs.writeFileSync = (path, ...rest) => {
  if (String(path).endsWith('.png')) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  writeFileSync(path, ...rest);
};
syncBuiltinESMExports();
