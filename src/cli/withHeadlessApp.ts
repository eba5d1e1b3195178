import type { Page } from 'puppeteer-core';
import type { DeviceReport } from '../app/frame/Gpu.js';
import { remoteHeadlessApp, type RemoteHeadlessApp } from './remoteHeadlessApp.js';
import { UploadRoute } from './UploadRoute.js';
import type { BrowserOptions } from './launch.js';
import { serveApp } from './serve.js';
import { FolderRoute } from './FolderRoute.js';
import { withBrowser } from './withBrowser.js';

export interface Session {
  readonly page: Page;
  readonly headless: RemoteHeadlessApp;
  readonly device: DeviceReport;
  readonly folderRoute: FolderRoute;
}

/** Runs a task against the app in a browser: see `withBrowser`. */
export async function withHeadlessApp<T>(
  options: BrowserOptions,
  task: (session: Session) => Promise<T>,
  onInterrupt?: () => void,
): Promise<T> {
  const [uploads, folderRoute] = [new UploadRoute(), new FolderRoute()];
  const site = await serveApp(0, [uploads, folderRoute]);
  async function inHeadlessApp(page: Page): Promise<T> {
    await page.goto(`${site.url}capture.html`, { timeout: 0 });
    const { hasStarted, fault } = await page.evaluate(() => ({
      hasStarted: window.headless !== undefined,
      fault: window.headlessFault,
    }));
    if (!hasStarted) throw new Error(fault ?? 'The app did not start in this browser.');
    const headless = remoteHeadlessApp(page, uploads);
    return task({ page, headless, device: await headless.deviceReport(), folderRoute });
  }
  try {
    return await withBrowser({ ...options, watchesNetwork: false }, inHeadlessApp, onInterrupt);
  } finally {
    site.close();
  }
}
