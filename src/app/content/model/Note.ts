/** Something that the user should know about a model. */
export interface Note {
  /** `coplanar` is a fault of the model's, for which there is a switch. `reading` tells how its file was taken. */
  readonly topic: 'coplanar' | 'reading' | 'unit';
  /** The one that a note on the unit suggests. */
  readonly unit?: { readonly symbol: string; readonly name: string };
  readonly text: string;
  /** What can be done about it, and by which means in each front end. */
  readonly remedy?: { readonly aim: string; readonly flag: string; readonly control: string };
}

/** A note in full, with the means that one front end has. */
export function wordNote({ text, remedy }: Note, means: 'flag' | 'control'): string {
  if (!remedy) return text;
  return `${text} To ${remedy.aim}, ${means === 'flag' ? `pass ${remedy.flag}` : `${remedy.control} in the panel`}.`;
}
