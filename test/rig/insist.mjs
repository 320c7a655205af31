/** The options for each step of an attempt. */
export const ATTEMPT = { timeout: 5000 };
const ATTEMPTS = 12;

/** Repeats a gesture that the workbench may drop, as a user would. It is for giving input, never for a check. */
export async function insist(gesture) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await gesture();
    } catch (error) {
      if (error.name !== 'TimeoutError' || attempt === ATTEMPTS) throw error;
    }
  }
}
