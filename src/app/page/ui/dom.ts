export const byId = <T extends HTMLElement = HTMLElement>(id: string) => document.getElementById(id) as T;

export const prefersReducedMotion = () => matchMedia('(prefers-reduced-motion: reduce)').matches;

/** Strings become text nodes, so nothing that a user typed can become markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const button = (label: string, onclick: () => void, title = '') =>
  element('button', { type: 'button', onclick, title }, label);

export const closeButton = (onclick: () => void) =>
  element('button', { type: 'button', className: 'close', ariaLabel: 'Close', onclick }, '×');

export const definitions = (pairs: readonly (readonly [string, string])[]) =>
  pairs.flatMap(([term, meaning]) => [element('dt', {}, term), element('dd', {}, meaning)]);

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60e3);
}
