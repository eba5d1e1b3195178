// What keeps the library's build small. The browser tests run against that build.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { root } from './sources.js';

const { resolve } = createRequire(import.meta.url);
/** In these, only private members are internal. */
const PUBLIC =
  /(index|DepthRenderer|DepthPass|Probe|Strategy|spec|curves|formats|PrecisionModel|InputError|units)\.ts$|strategies/;
/** What a strategy is given while it draws. */
const INTERNAL_TYPES = ['Extent', 'FrameView', 'Survey', 'Draw'];

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

/** The property names that may be shortened: those that nothing outside the library can know. */
export function internalNames() {
  const internal = new Set();
  const known = new Set();
  const keep = (text, pattern) => text.match(pattern)?.forEach((word) => known.add(word));
  for (const path of ['src/depth', 'src/precision'].flatMap((folder) =>
    filesIn(join(root, folder), /\.ts$/),
  )) {
    const visit = (node, isPublic) => {
      if (INTERNAL_TYPES.includes(node.name?.text) && ts.isInterfaceDeclaration(node)) isPublic = false;
      const isMember =
        ts.isClassElement(node) ||
        ts.isTypeElement(node) ||
        (isPublic && ts.isObjectLiteralElement(node)) ||
        (ts.isParameter(node) && node.modifiers);
      const isPrivate = node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword);
      if (isMember && node.name?.text) (isPrivate || !isPublic ? internal : known).add(node.name.text);
      if (ts.isStringLiteralLike(node)) known.add(node.text);
      ts.forEachChild(node, (child) => visit(child, isPublic));
    };
    visit(
      ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest),
      PUBLIC.test(path.slice(root.length)),
    );
  }
  for (const path of filesIn(dirname(resolve('three')), /^three\.(core|module)\.js$/))
    keep(readFileSync(path, 'utf8').replace(/\/\*[^]*?\*\//g, ''), /(?<=\.)\w+|\w+(?=:)|(?<=^\t)\w+(?=\()/gm);
  for (const path of filesIn(dirname(resolve('typescript')), /^lib\.(dom|es\w+(\.\w+)?)\.d\.ts$/))
    keep(readFileSync(path, 'utf8'), /(?<=^ +(readonly )?)\w+(?=\??[:(<])/gm);
  // Uniforms are looked up by name, and three.js marks its own records with underscores.
  return [...internal].filter((name) => !known.has(name) && !/^(pd[A-Z]|_)/.test(name));
}

/** A Vite plug-in that writes GL's constants as their numbers, and shortens the GLSL names that users' shaders never see. */
export function shrinkText() {
  const shown = readFileSync(join(root, 'shaders/depth/viewDistance.glsl'), 'utf8');
  const short = new Map();
  const shorten = (name) =>
    shown.includes(name) ? name : (short.get(name) ?? short.set(name, `pd${short.size}`).get(name));
  const dom = readFileSync(join(dirname(resolve('typescript')), 'lib.dom.d.ts'), 'utf8');
  const numbers = Object.fromEntries(
    [...dom.matchAll(/readonly (\w+): (0x[0-9A-F]+);/g)].map(([, name, hex]) => [name, hex]),
  );
  return {
    name: 'shrink-text',
    renderChunk: (code) => code.replace(/(?<=\b|\\n)pd[A-Z]\w+/g, shorten),
    transform: (code) => code.replace(/(?<![\w.])gl\.([A-Z]\w+)/g, (whole, name) => numbers[name] ?? whole),
  };
}
