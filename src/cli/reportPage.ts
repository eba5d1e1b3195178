import { isContentView, VIEWS } from '../app/camera/views.js';
import { LEGENDS } from '../app/compare/legends.js';
import { formatDoubt, isInDoubt } from '../app/truth/Score.js';
import { formatShare } from '../common/units.js';
import { coplanarAdvice, FIGHT_HEADINGS, fightRow } from './fightRows.js';
import { escape, htmlReport } from '../common/html.js';
import {
  cellOf,
  isCounted,
  jitterLines,
  titleOf,
  unjudgedLines,
  type Report,
  type Result,
} from './report.js';
import script from './reportScript.html?raw';
import { DEFAULT_PORT } from './serve.js';

const APP = `http://127.0.0.1:${DEFAULT_PORT}/`;

const href = (path: string) => escape(encodeURI(path));

const row = (result: Result) => `<tr>
  <th scope="row">${escape(titleOf(result))}${result.shadowWrong === undefined ? '' : ` (${formatShare(result.shadowWrong)} wrongly lit or shaded)`}</th>
  ${(['wrong', 'undecidable', 'flicker'] as const).map((share) => `<td>${cellOf(result, share)}</td>`).join('')}
  <td>${result.frameMs.toFixed(1)} ms</td>
  <td><a href="${href(result.image)}">image</a> · <a href="${href(result.errorImage)}">errors</a> ·
    <a data-link="${escape(result.url)}" href="${APP}${escape(result.url)}">open in the app</a></td>
</tr>`;

function fightsOf(result: Result, index: number): string {
  const cells = (tag: string, texts: string[]) =>
    `<tr>${texts.map((text) => `<${tag}>${escape(text)}</${tag}>`).join('')}</tr>`;
  return `<details${index === 0 ? ' open' : ''}><summary>What fights under ${escape(titleOf(result))}</summary>
<table>${cells('th', FIGHT_HEADINGS)}${result.fights.map((fight) => cells('td', fightRow(fight))).join('')}</table></details>`;
}

function wipe(results: Result[]): string {
  const byWrong = results.toSorted((a, b) => (b.wrong ?? 1) - (a.wrong ?? 1));
  const sides = [byWrong[0], byWrong[byWrong.length - 1]];
  const menu = (chosen: Result, side: string) =>
    `<select aria-label="${side} side">${results
      .flatMap((result) => [
        `<option value="${href(result.image)}"${result === chosen ? ' selected' : ''}>${escape(titleOf(result))}</option>`,
        `<option value="${href(result.errorImage)}">${escape(titleOf(result))}, errors</option>`,
      ])
      .join('')}</select>`;
  return `<div class="wipe">
  <div class="menus">${menu(sides[0], 'Left')}${menu(sides[1], 'Right')}</div>
  <div class="pictures">${sides.map((side, i) => `<img src="${href(side.image)}" alt="${i ? 'Right' : 'Left'} side">`).join('')}
    <input type="range" value="50" step="0.1" aria-label="Divider"></div>
</div>`;
}

/** A capture's index.html. */
export function reportPage({ device, quality, size, model, tiles, views, results }: Report): string {
  const content = model ?? tiles;
  const notices = [
    ...(tiles?.faults.length ? [['The figures are incomplete.', ...tiles.faults].join(' ')] : []),
    ...(tiles?.credits.length ? [tiles.credits.join(' · ')] : []),
  ];
  const sections = views.map(({ view, sheet, animation }) => {
    const own = results.filter((result) => result.view === view);
    return `<section>
<h2>${escape(view)}</h2>
<p>${escape(isContentView(view) ? [`${content?.name} fills ${formatShare(own[0].coverage)} of the frame`, ...(content?.notes ?? [])].join(' — ') : VIEWS[view].lookFor)}</p>
${wipe(own)}${notices.map((notice) => `<p>${escape(notice)}</p>`).join('')}
<table><tr><th>strategy</th><th>wrong</th><th>undecidable</th><th>flicker</th><th>frame</th><th></th></tr>${own.map(row).join('')}</table>
${own
  .filter(({ fights }) => fights.length > 0)
  .map(fightsOf)
  .join('')}
${[...coplanarAdvice(own), ...jitterLines(own), ...unjudgedLines(own)].map((line) => `<p>${escape(line)}</p>`).join('')}
${own
  .filter(isCounted)
  .filter(isInDoubt)
  .map(
    (result) =>
      `<p>${escape(`${titleOf(result)}: ${formatDoubt(result)}`)}. No depth buffer could settle those pixels here.</p>`,
  )
  .join('')}
<p><a href="${href(sheet)}">Labelled sheet</a>${animation ? ` · <a href="${href(animation)}">Animation</a>` : ''}</p>
</section>`;
  });
  const drawnOn = `${size.width}×${size.height} at ${quality} quality on ${device.renderer}, ${device.clipControl ? 'with' : 'without'} EXT_clip_control`;
  const legend = LEGENDS.errors.entries.map(
    ({ colour, label }) => `<i style="background:${colour}"></i>${label}`,
  );
  return htmlReport('planet-depth report', [
    `<p>${escape(drawnOn)}. Figures are shares of all pixels, against float64 rays cast at the triangles that were
drawn. Error images show: ${legend.join(' ')}</p>`,
    `<p><label>Links open the app at <input id="app" value="${APP}" size="28" /></label>. Start it with
<code>planet-depth serve</code>.</p>`,
    ...sections,
    script,
  ]);
}
