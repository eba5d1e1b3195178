import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from './cli.js';

/** Waits until the app's picture, figures and address are final. */
export const idle = (page) => page.waitForFunction(() => window.planetDepth?.isIdle, { polling: 50 });

/** Waits for the picture alone. */
export const atRest = (page) => page.waitForFunction(() => window.planetDepth.loop.isAtRest, { polling: 50 });

/** Opens a link in the running app, which keeps what it has loaded. */
export const openLink = (page, link) => page.evaluate((query) => window.planetDepth.store.open(query), link);

export const setState = (page, change) =>
  page.evaluate((fields) => void window.planetDepth.store.set(fields), change);

export const clearMessages = (page) => page.$eval('#messages', (node) => node.replaceChildren());

export const stateOf = (page) => page.evaluate(() => window.planetDepth.store.state);

/** Clicks the button that has this text, opening its menu first if it is in one. */
export async function press(page, label) {
  const words = await page.waitForSelector(`button::-p-text(${label})`);
  const button = await words.evaluateHandle((node) => node.closest('button'));
  const opener = await button.evaluateHandle((node) => node.closest('.menu')?.previousElementSibling);
  await opener.asElement()?.click();
  await button.click();
}

/** Runs `action`, and returns the path of the file that it downloads. */
export async function downloadOf(page, action) {
  const folder = scratch();
  const client = await page.createCDPSession();
  await client.send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath: folder });
  await action();
  const finished = () =>
    readdirSync(folder).find((name) => /\.(png|svg|csv)$/.test(name) && existsSync(join(folder, name)));
  await expect.poll(finished, { timeout: 120e3 }).toBeDefined();
  return join(folder, finished());
}

/** Drops files, given as bytes or text by name, on the page. */
export function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [
    name.split('/').at(-1),
    Buffer.from(content).toString('base64'),
  ]);
  return page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of list)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    document.querySelector('#messages').replaceChildren();
    document
      .querySelector('#canvas')
      .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

export const messageOn = async (page) =>
  (await page.waitForSelector('#messages p')).evaluate((node) => node.parentNode.textContent);

/** The input or menu of a control in the panel, which this unfolds. */
export async function control(page, name) {
  await page.evaluate(() =>
    document.querySelector('#open-panel, .lil-root.lil-closed > .lil-title')?.click(),
  );
  return page.waitForSelector(
    `::-p-xpath(//*[@class="lil-name" and text()="${name}"]/..//*[self::input or self::select])`,
  );
}

export const reduceMotion = (page) =>
  page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);

export async function typeInto(page, name, text) {
  const input = await control(page, name);
  // The panel unfolds over some frames, and until then the keys would go to the picture.
  await page.waitForFunction(
    (node) => (node.focus(), node.select(), document.activeElement === node),
    {},
    input,
  );
  await page.keyboard.type(`${text}\n`);
}

/** Makes a page's WebGL as Firefox's is. */
export const hideClipControl = (page) =>
  page.evaluateOnNewDocument(() => {
    const { getExtension } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getExtension = function (name) {
      return name === 'EXT_clip_control' ? null : getExtension.call(this, name);
    };
  });

/**
 * At rest the app compiles every material under every strategy, which keeps a software driver busy for half a minute.
 * After this it compiles only what it draws.
 */
export const skipWarmUp = (page) =>
  page.evaluate(() => {
    const { loop } = window.planetDepth;
    if (!('isWarm' in loop)) throw new Error('The frame loop no longer has isWarm.');
    Object.defineProperty(loop, 'isWarm', { get: () => true, set() {} });
  });

export const DESKTOP = { width: 900, height: 620 };

/** Shows a link in the running app, with no message left over, and gives the picture the keys. */
export async function goTo(page, link) {
  await clearMessages(page);
  await openLink(page, link);
  await page.focus('#canvas');
  await idle(page);
}

export async function drag(page, from, to, options) {
  await page.mouse.move(...from);
  await page.mouse.down(options);
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up(options);
}
