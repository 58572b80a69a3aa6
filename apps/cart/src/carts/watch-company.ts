/** Runs work, and tells it whether to expect others of its kind. */
export type WithCompany = <Result>(
  work: (hasCompany: boolean) => Promise<Result>,
) => Promise<Result>;

/** Company is likely if this work or the last met another. A quiet service is spared the gathering. */
export function watchCompany(): WithCompany {
  let openCount = 0;
  let hadCompany = false;
  return async function withCompany(work) {
    const hasCompany = hadCompany || openCount > 0;
    hadCompany = openCount++ > 0;
    try {
      return await work(hasCompany);
    } finally {
      openCount--;
    }
  };
}
