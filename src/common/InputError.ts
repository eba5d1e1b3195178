/** A value from the user that cannot be used. The message names the value and what would do. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The entry of `choices` that `text` names, in any letter case. */
export function choose<T extends string>(what: string, text: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === text.trim().toLowerCase());
  if (found === undefined) {
    throw new InputError(`Unknown ${what} "${text}". Choose from: ${choices.join(', ')}.`);
  }
  return found;
}

/** Runs a task, and hands the message of any InputError to `report`. Returns whether the task succeeded. */
export function attempt(task: () => void, report: (message: string) => void): boolean {
  try {
    task();
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(error.message);
    return false;
  }
}
