import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { afterAll, beforeAll, expect } from 'vitest';

/** A port that was free a moment ago. WebKitWebDriver cannot choose its own. */
async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

function findMiniBrowser() {
  const [folder] = readdirSync('/usr/lib').filter((name) => name.endsWith('-linux-gnu'));
  return `/usr/lib/${folder}/webkit2gtk-4.1/MiniBrowser`;
}

/** For the tests of one file: Safari's engine, from Debian's webkit2gtk-driver, on a virtual screen. Puppeteer cannot drive it. */
export function useWebKit() {
  let [driver, address] = [null, ''];
  async function send(path, body, method = 'POST') {
    const response = await fetch(address + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }
  beforeAll(async () => {
    const port = await freePort();
    address = `http://127.0.0.1:${port}`;
    driver = spawn('xvfb-run', ['-a', 'WebKitWebDriver', `--port=${port}`], {
      stdio: 'ignore',
      detached: true,
    });
    const isUp = () =>
      send('/status', undefined, 'GET').then(
        () => true,
        () => false,
      );
    for (let tries = 0; tries < 100 && !(await isUp()); tries++)
      await new Promise((resolve) => setTimeout(resolve, 200));
    expect(await isUp(), 'WebKit needs the Debian packages webkit2gtk-driver, xvfb and xauth').toBe(true);
    const alwaysMatch = {
      'webkitgtk:browserOptions': { binary: findMiniBrowser(), args: ['--automation'] },
      timeouts: { script: 240e3 },
    };
    address += `/session/${(await send('/session', { capabilities: { alwaysMatch } })).sessionId}`;
  });
  afterAll(async () => {
    await send('', undefined, 'DELETE').catch(() => {});
    if (driver?.pid) process.kill(-driver.pid);
  });
  const evaluate = (task, ...args) =>
    send('/execute/sync', { script: `return (${task})(...arguments);`, args });
  return {
    async goto(url) {
      await send('/url', { url });
      // The driver may answer before the page's modules have run, and a key pressed then is lost.
      await evaluate(
        () =>
          document.readyState === 'complete' ||
          new Promise((resolve) => addEventListener('load', () => resolve(true))),
      );
    },
    evaluate,
    press: (key) =>
      send('/actions', {
        actions: [
          { type: 'key', id: 'keys', actions: ['keyDown', 'keyUp'].map((type) => ({ type, value: key })) },
        ],
      }),
  };
}
