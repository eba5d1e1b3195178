/** Sets some properties, and returns a function that puts them back. */
export function override<T extends object>(owner: T, values: Partial<T>): () => void {
  const before = Object.fromEntries(Object.keys(values).map((key) => [key, owner[key as keyof T]]));
  Object.assign(owner, values);
  return () => void Object.assign(owner, before);
}
