import { withPageOptions } from './pageOptions.js';
import type { Store } from './Store.js';

interface Dependencies {
  readonly store: Store;
  readonly embed: boolean;
  /** The link to the state as it is now, or null to leave the address alone. */
  currentLink(): string | null;
  /** Shows the link that the user has gone back or forward to. */
  open(link: string): void;
}

/** The active pane changes no pixel, so it is kept in the browser's history and not in the link. */
const storedPane = () => (history.state as { pane: number } | null)?.pane ?? 0;

/** Keeps the state in the address. Each jump gets a new entry in the browser's history, so that Back undoes it. */
export class Address {
  constructor(private readonly deps: Dependencies) {
    // An iframe shares its host's history, and Back there should leave the host's page.
    if (deps.embed) return;
    deps.store.onJump(() => {
      this.update();
      history.pushState(history.state, '', location.href);
    });
    addEventListener('popstate', () => {
      deps.open(location.search);
      this.restorePane();
    });
    this.restorePane();
  }

  update(): void {
    const link = this.deps.currentLink();
    if (link === null) return;
    const query = withPageOptions(link, { embed: this.deps.embed });
    const pane = this.deps.store.activePane;
    if (query !== location.search || pane !== storedPane()) history.replaceState({ pane }, '', query);
  }

  private restorePane(): void {
    if (storedPane() !== this.deps.store.activePane) this.deps.store.setActivePane(storedPane());
  }
}
