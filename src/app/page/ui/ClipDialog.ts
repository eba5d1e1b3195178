import { DEFAULT_FPS, FILE_FORMATS, parseSeconds, type Clip, type FileFormat } from '../../clip/Clip.js';
import { usualSecondsOf } from '../../clip/moments.js';
import { timeLeft } from '../../../common/timeLeft.js';
import { button, byId, element } from './dom.js';
import './clipDialog.css';

export type Choice = Pick<Clip, 'subject' | 'state'>;

const ID = 'clip';
const SUBJECTS = { tour: 'The tour, to 100,000 km', lesson: 'This step of the lesson', view: 'This view' };
/** For a slide, a post and a large screen. */
const SIZES = ['1280×720', '640×360', '1920×1080'];

const menu = (name: string, entries: readonly (readonly [value: string, text: string])[]) =>
  element('select', { name }, ...entries.map(([value, text]) => element('option', { value }, text)));

/** The form for a clip, and then its progress. It is modal, so nothing else on the page moves the engine. */
export class ClipDialog {
  private readonly cancelling = new AbortController();
  /** Aborted by Cancel, or by Escape. */
  readonly signal = this.cancelling.signal;
  private readonly subject: HTMLSelectElement;
  private readonly seconds = element('input', { name: 'seconds', inputMode: 'decimal' });
  private readonly size = menu(
    'size',
    SIZES.map((size) => [size, size]),
  );
  private readonly format = menu('format', Object.entries(FILE_FORMATS));
  private readonly fields: HTMLFieldSetElement;
  private readonly start = element('button', { className: 'primary', autofocus: true }, 'Record');
  private readonly cancelButton = button('Cancel', () => this.cancel());
  private readonly bar = element('progress', { hidden: true, ariaLabel: 'Frames recorded' });
  private readonly status = element('p', { tabIndex: -1 });
  private readonly fault = element('p', { role: 'alert' });
  private readonly root = element('dialog', { id: ID, className: 'card', ariaLabel: 'Save clip' });
  private isRecording = false;
  private firstFrameAt = 0;

  static get isOpen(): boolean {
    return byId(ID) !== null;
  }

  constructor(
    private readonly choices: readonly Choice[],
    private readonly record: (clip: Clip) => Promise<void>,
  ) {
    const { root, seconds } = this;
    this.subject = menu(
      'subject',
      choices.map(({ subject }) => [subject, SUBJECTS[subject]]),
    );
    const suggestSeconds = () => (seconds.value = String(usualSecondsOf(this.choice)));
    this.subject.onchange = suggestSeconds;
    suggestSeconds();
    const rows = Object.entries({ Of: this.subject, Seconds: seconds, Size: this.size, Format: this.format });
    this.fields = element('fieldset', {}, ...rows.map(([name, field]) => element('label', {}, name, field)));
    const buttons = element('footer', {}, this.cancelButton, this.start);
    const heading = element('h2', {}, 'Save clip');
    const form = element('form', {}, heading, this.fields, this.bar, this.status, this.fault, buttons);
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.run();
    };
    root.append(form);
    root.oncancel = (event) => {
      event.preventDefault();
      this.cancel();
    };
    // A browser closes it at a second Escape, whatever the page says.
    root.onclose = () => this.cancel();
    // Back leaves the state that the choices were made from. A recording has its own by then, and goes on.
    addEventListener('popstate', () => this.isRecording || this.close(), { signal: this.signal });
    document.body.append(root);
    root.showModal();
  }

  /** The first frame waits for the whole scene, so it is left out of the estimate. */
  showProgress(done: number, total: number): void {
    if (this.signal.aborted) return;
    if (done === 1) this.firstFrameAt = performance.now();
    const left =
      done === 1 ? '' : `, ${timeLeft(performance.now() - this.firstFrameAt, done - 1, total - 1)}`;
    this.bar.value = done / total;
    this.status.textContent = `Frame ${done} of ${total}${left}`;
  }

  private get choice(): Choice {
    return this.choices[this.subject.selectedIndex];
  }

  /** A fault is shown, and the form stays for another try. */
  private async run(): Promise<void> {
    const [width, height] = this.size.value.split('×').map(Number);
    const format = this.format.value as FileFormat;
    this.setRecording(true);
    try {
      const seconds = parseSeconds('Seconds', this.seconds.value);
      await this.record({ ...this.choice, seconds, fps: DEFAULT_FPS, width, height, format });
      this.close();
    } catch (error) {
      this.setRecording(false);
      this.fault.textContent = (error as Error).message;
      if (this.signal.aborted) this.close();
    }
  }

  private setRecording(isRecording: boolean): void {
    this.status.textContent = isRecording ? 'Loading…' : '';
    // A disabled control would drop the focus, and keys would reach the page. On Cancel, a second Enter would press that.
    if (isRecording) this.status.focus();
    this.isRecording = this.fields.disabled = this.start.disabled = isRecording;
    if (!isRecording) this.start.focus();
    this.bar.hidden = !isRecording;
    this.bar.removeAttribute('value');
    this.fault.textContent = '';
  }

  /** A recording stops after the frame in hand. */
  private cancel(): void {
    this.cancelling.abort();
    if (this.isRecording) this.status.textContent = 'Cancelling…';
    else this.close();
  }

  private close(): void {
    this.cancelling.abort();
    this.root.close();
    this.root.remove();
  }
}
