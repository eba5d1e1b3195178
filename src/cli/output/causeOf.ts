const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EROFS: 'the disk is read-only',
  EACCES: 'you have no permission to write there',
  // Windows gives this for both.
  EPERM: 'you have no permission to write there, or another program has a file open',
  EBUSY: 'another program has a file open',
  ENAMETOOLONG: 'the name is too long',
};

/** Why a write failed, as the end of a sentence. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
