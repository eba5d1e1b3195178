import type { ElementHandle } from 'puppeteer-core';
import { formatPose, readLinkStrictly } from '../app/state/link.js';
import { diskFolder } from './diskFolder.js';
import type { ModelFiles } from './modelFiles.js';
import type { Report } from './report.js';
import type { TilesFiles } from './tilesFiles.js';
import type { Session } from './withHeadlessApp.js';

/* Hands the user's model or tileset to the headless app. */

async function inputWith({ page }: Session, paths: string[]): Promise<HTMLInputElement> {
  const input = (await page.$('input')) as ElementHandle<HTMLInputElement>;
  await input.uploadFile(...paths);
  return input as unknown as HTMLInputElement;
}

/** The links differ only in their views. Each gets the model's unit, if it needs to name that. */
export async function addModel(
  session: Session,
  files: ModelFiles,
  links: readonly URLSearchParams[],
): Promise<Report['model']> {
  const input = await inputWith(session, files.paths);
  const { unit, place } = readLinkStrictly(links[0]);
  const { hasOddSize, ...model } = await session.headless.addModel(input, files.names, unit, place);
  if (hasOddSize && !unit) for (const link of links) link.set('unit', 'm');
  for (const note of model.notes) console.error(`${model.name}: ${note}`);
  return model;
}

export async function addTiles(session: Session, files: TilesFiles): Promise<void> {
  const { headless, folderRoute } = session;
  console.error(`Opening ${files.name}`);
  if ('address' in files) return headless.addTiles(files.address);
  if ('zip' in files) return headless.addTiles(await inputWith(session, [files.zip]));
  folderRoute.folder = diskFolder(files.folder);
  return headless.addTiles({ folderPath: folderRoute.path, name: files.name, path: files.file });
}

/** How a tileset's loading is getting on; empty if none is loading. */
export const tilesProgress = ({ page }: Session) =>
  page.evaluate(() => {
    const { loaded = 0, pending = 0 } = window.headless.engine.content.tileset ?? {};
    return pending > 0 ? `${loaded} of ${loaded + pending} tiles` : '';
  });

/** Prints what the user should know of a tileset. Throws if any of it was left out. */
export function checkTiles(tiles: Report['tiles']): void {
  if (!tiles) return;
  for (const line of [...tiles.notes, ...tiles.faults]) console.error(`${tiles.name}: ${line}`);
  if (tiles.faults.length > 0)
    throw new Error(`The figures are incomplete: part of ${tiles.name} could not be shown.`);
}

/** Adds to the link of the content's own view whatever it lacks to fill the frame with that. */
export async function aimAtContent(
  { headless }: Session,
  link: URLSearchParams,
  aspect: number,
  distance: number | null,
): Promise<void> {
  const { camera, fov, turn, isOnEarth } = await headless.frameContent(String(link), aspect, distance);
  link.set('turn', String(turn));
  if (isOnEarth && link.has('camera')) return;
  if (!link.has('camera')) link.set('camera', formatPose(camera));
  if (!link.has('fov')) link.set('fov', String(fov));
}
