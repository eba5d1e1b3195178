// The property names that the library's build may shorten: those that nothing outside it can know.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { root } from './sources.js';

const { resolve } = createRequire(import.meta.url);
/** In these, only private members are internal. */
const PUBLIC =
  /(index|DepthRenderer|DepthPass|Probe|Strategy|spec|curves|formats|PrecisionModel|InputError|units)\.ts$|strategies/;

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

export function internalNames() {
  const internal = new Set();
  const known = new Set();
  const keep = (text, pattern) => text.match(pattern)?.forEach((word) => known.add(word));
  for (const path of ['src/depth', 'src/precision'].flatMap((folder) =>
    filesIn(join(root, folder), /\.ts$/),
  )) {
    const isPublic = PUBLIC.test(path.slice(root.length));
    const visit = (node) => {
      const isMember =
        ts.isClassElement(node) ||
        ts.isTypeElement(node) ||
        (isPublic && ts.isObjectLiteralElement(node)) ||
        (ts.isParameter(node) && node.modifiers);
      const isPrivate = node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword);
      if (isMember && node.name?.text) (isPrivate || !isPublic ? internal : known).add(node.name.text);
      if (ts.isStringLiteralLike(node)) known.add(node.text);
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest));
  }
  for (const path of filesIn(dirname(resolve('three')), /^three\.(core|module)\.js$/))
    keep(readFileSync(path, 'utf8').replace(/\/\*[^]*?\*\//g, ''), /(?<=\.)\w+|\w+(?=:)|(?<=^\t)\w+(?=\()/gm);
  for (const path of filesIn(dirname(resolve('typescript')), /^lib\.(dom|es\w+(\.\w+)?)\.d\.ts$/))
    keep(readFileSync(path, 'utf8'), /(?<=^ +(readonly )?)\w+(?=\??[:(<])/gm);
  // Uniforms are looked up by name, and three.js marks its own records with underscores.
  return [...internal].filter((name) => !known.has(name) && !/^(pd[A-Z]|_)/.test(name));
}
