import { App } from './App.js';
import { element } from './ui/dom.js';

declare global {
  interface Window {
    /** The running app, for the console and for tests. */
    planetDepth: App;
  }
}

try {
  window.planetDepth = new App();
} catch (error) {
  document.body.replaceChildren(element('p', { id: 'fatal', role: 'alert' }, (error as Error).message));
}
