import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from './cli.js';

export const stateOf = (page) => page.evaluate(() => window.planetDepth.store.state);

/** Clicks the button whose text ends like this. */
export const press = (page, label) => page.click(`button::-p-text(${label})`);

/** Runs `action`, and returns the path of the file that it downloads. */
export async function downloadOf(page, action) {
  const folder = scratch();
  const client = await page.createCDPSession();
  await client.send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath: folder });
  await action();
  const finished = () =>
    readdirSync(folder).find((name) => /\.(png|csv)$/.test(name) && existsSync(join(folder, name)));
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
      .querySelector('#stage')
      .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

export const messageOn = async (page) =>
  (await page.waitForSelector('#messages p')).evaluate((node) => node.parentNode.textContent);

/** The input or menu of a control in the panel, which this unfolds. */
export async function control(page, name) {
  await page.evaluate(() => document.querySelector('.lil-root.lil-closed > .lil-title')?.click());
  return page.waitForSelector(
    `::-p-xpath(//*[@class="lil-name" and text()="${name}"]/..//*[self::input or self::select])`,
  );
}

export const reduceMotion = (page) =>
  page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);

export async function typeInto(page, name, text) {
  const input = await control(page, name);
  await input.evaluate((node) => (node.focus(), node.select()));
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
