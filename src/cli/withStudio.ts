import type { Page } from 'puppeteer-core';
import type { DeviceReport } from '../app/frame/Gpu.js';
import { remoteStudio, type RemoteStudio } from './remoteStudio.js';
import { UploadRoute } from './UploadRoute.js';
import type { BrowserOptions } from './launch.js';
import { serveApp } from './serve.js';
import { FolderRoute } from './FolderRoute.js';
import { withBrowser } from './withBrowser.js';

export interface Session {
  readonly page: Page;
  readonly studio: RemoteStudio;
  readonly device: DeviceReport;
  readonly folderRoute: FolderRoute;
}

/** Runs a task against the app in a browser: see `withBrowser`. */
export async function withStudio<T>(
  options: BrowserOptions,
  task: (session: Session) => Promise<T>,
  onInterrupt?: () => void,
): Promise<T> {
  const [uploads, folderRoute] = [new UploadRoute(), new FolderRoute()];
  const site = await serveApp(0, [uploads, folderRoute]);
  async function inStudio(page: Page): Promise<T> {
    await page.goto(`${site.url}capture.html`, { timeout: 0 });
    const { hasStarted, fault } = await page.evaluate(() => ({
      hasStarted: window.studio !== undefined,
      fault: window.studioFault,
    }));
    if (!hasStarted) throw new Error(fault ?? 'The app did not start in this browser.');
    const studio = remoteStudio(page, uploads);
    return task({ page, studio, device: await studio.deviceReport(), folderRoute });
  }
  try {
    return await withBrowser({ ...options, watchesNetwork: false }, inStudio, onInterrupt);
  } finally {
    site.close();
  }
}
