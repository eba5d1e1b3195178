import { execFileSync } from 'node:child_process';
import { get, Server } from 'node:http';
import { expect, test, vi } from 'vitest';
import { serveFolder } from '../../../src/cli/serve.ts';
import { scratch, startCli } from '../../support/cli.js';

async function serve(port) {
  const running = startCli(['serve', '--port', String(port)]);
  const [, host, actual] = await running.printed(/http:\/\/([\d.]+):(\d+)\/\n/);
  return { ...running, host, port: Number(actual) };
}

/** The path goes out as it is given, where fetch would tidy it. */
const statusOf = (port, path) =>
  new Promise((resolve) =>
    get({ host: '127.0.0.1', port, path }, (response) => resolve(response.resume().statusCode)),
  );

test('serve gives the app, on loopback, and nothing else', async () => {
  const { host, port, child } = await serve(0);
  expect(host).toBe('127.0.0.1');
  if (process.platform === 'linux') {
    const hex = port.toString(16).toUpperCase().padStart(4, '0');
    const listening = execFileSync('cat', [`/proc/${child.pid}/net/tcp`], { encoding: 'utf8' }).match(
      new RegExp(`\\w+(?=:${hex} 0+:0000 0A)`, 'g'),
    );
    expect(listening).toEqual(['0100007F']);
  }
  expect(await statusOf(port, '/?view=wall')).toBe(200);
  for (const path of ['/../cli/main.js', '/%2e%2e/%2e%2e/package.json', '/src/page/main.ts', '/%'])
    expect(await statusOf(port, path), path).toBe(404);
});

test('serve moves on from a busy port, and says so', async () => {
  const first = await serve(0);
  const second = await serve(first.port);
  await second.printed(new RegExp(`Port ${first.port} is busy`));
  expect(second.port).not.toBe(first.port);
  expect(await statusOf(second.port, '/')).toBe(200);
});

test('it moves on from a port that Windows has reserved', async () => {
  const listen = vi.spyOn(Server.prototype, 'listen').mockImplementationOnce(function () {
    this.emit('error', Object.assign(new Error('permission denied'), { code: 'EACCES' }));
  });
  const site = await serveFolder(scratch({ 'index.html': 'here' }), 50000);
  listen.mockRestore();
  expect(new URL(site.url).port === '50000').toBe(false);
  expect(await (await fetch(site.url)).text()).toBe('here');
  site.close();
});
