export function saveClip(dependencies: object): void {
  throw new Error(`Not written yet: ${Object.keys(dependencies)}.`);
}
