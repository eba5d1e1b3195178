import shell from './reportShell.html?raw';

export const escape = (text: string) =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** A report as one file that needs no network. `parts` are HTML. */
export function htmlReport(title: string, parts: readonly string[]): string {
  const fields = { title: escape(title), body: parts.join('\n') };
  return shell.replace(/\{\{(title|body)\}\}/g, (_, name: keyof typeof fields) => fields[name]);
}
