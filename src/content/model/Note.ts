/** Something that the user should know about a model. */
export interface Note {
  /** `coplanar` is a fault of the model's, for which there is a switch. `reading` tells how its file was taken. */
  readonly topic: 'coplanar' | 'reading';
  readonly text: string;
}
