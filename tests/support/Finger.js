import { expect } from 'vitest';
import { atRest } from './page.js';

/** Touches a page as a person would. Unlike `page.tap`, it fails on what is covered or out of sight. */
export class Finger {
  constructor(page, { mayScroll = false } = {}) {
    this.page = page;
    this.mayScroll = mayScroll;
  }

  /** The middle of an element, which must be what a touch there would meet. */
  async reach(selector) {
    const node = await this.page.waitForSelector(selector, { visible: true });
    const { x, y, isMet } = await node.evaluate((target, mayScroll) => {
      if (mayScroll) target.scrollIntoView({ block: 'nearest' });
      const { left, top, width, height } = target.getBoundingClientRect();
      const middle = { x: left + width / 2, y: top + height / 2 };
      return { ...middle, isMet: target.contains(document.elementFromPoint(middle.x, middle.y)) };
    }, this.mayScroll);
    const { width, height } = this.page.viewport();
    expect(isMet, `${selector} is in reach at ${width}×${height}`).toBe(true);
    return [x, y];
  }

  async tap(selector) {
    await this.page.touchscreen.tap(...(await this.reach(selector)));
  }

  /** The last four are in a menu. */
  async chooseStrategy(name) {
    const selector = `#strategies button:not(.opener)::-p-text(${name})`;
    if (await this.page.$eval(selector, (node) => node.closest('.menu') !== null))
      await this.tap('#strategies .opener');
    await this.tap(selector);
  }

  async drag(selector, right, down = 0) {
    const [x, y] = await this.reach(selector);
    const touch = await this.page.touchscreen.touchStart(x, y);
    await touch.move(x + right, y + down);
    await touch.end();
  }

  /** Moves a diagram's handle by shares of the diagram's width. */
  async dragHandle(name, right, down = 0) {
    const width = await this.page.$eval('#lesson .figure svg', (picture) => picture.clientWidth);
    await this.drag(`.handle[aria-label^="${name}"] .tab + text`, right * width, down * width);
  }

  /** Taps the picture at shares of its sides, and waits for the pixel's card. */
  async tapPixel(across, down) {
    // The app drops an answer whose picture has changed, as it may just after a resize.
    await atRest(this.page);
    await this.page.touchscreen.tap(...(await this.onEngine(across, down)));
    await this.reach('#finding .close');
  }

  /** Draws two fingers together, at shares of the picture's sides. */
  async pinch(across, down) {
    const [x, y] = await this.onEngine(across, down);
    const { touchscreen } = this.page;
    const touches = [await touchscreen.touchStart(x, y - 50), await touchscreen.touchStart(x, y + 50)];
    for (const apart of [35, 20])
      for (const [i, touch] of touches.entries()) await touch.move(x, y + (i ? apart : -apart));
    for (const touch of touches) await touch.end();
  }

  onEngine(across, down) {
    return this.page.$eval(
      '#canvas',
      (canvas, x, y) => [x * canvas.clientWidth, y * canvas.clientHeight],
      across,
      down,
    );
  }
}
