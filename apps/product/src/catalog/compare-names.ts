/** Not the database's collation, which differs from server to server. */
const names = new Intl.Collator('en', { numeric: true });

export function compareNames(left: string, right: string): number {
  return names.compare(left, right);
}
