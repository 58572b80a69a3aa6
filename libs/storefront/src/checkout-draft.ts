import type { FormValues, Visit } from '@pannier/pages';

const FIELDS = 'delivery name phone line1 line2 city region regionCountry postalCode country';

/** A browser drops a cookie of over 4,096 bytes. */
const MAX_BYTES = 3000;

/** A cart holds a whole address or none, so a cookie keeps a pickup or a part. False if too long. */
export function keepDraft(visit: Visit, values: FormValues): boolean {
  const typed = FIELDS.split(' ').filter((name) => values[name] !== undefined);
  if (typed.length === 0) return true;
  const draft = new URLSearchParams();
  for (const name of ['cartId', ...typed]) draft.set(name, values[name] ?? '');
  const fits = encodeURIComponent(draft.toString()).length <= MAX_BYTES;
  visit.writeCookie('checkoutDraft', fits ? draft.toString() : '');
  return fits;
}

export function readDraft(visit: Visit, cartId: unknown): FormValues | undefined {
  const draft = new URLSearchParams(visit.readCookie('checkoutDraft'));
  return draft.get('cartId') === cartId ? Object.fromEntries(draft) : undefined;
}

export function dropDraft(visit: Visit): void {
  if (visit.readCookie('checkoutDraft')) visit.writeCookie('checkoutDraft', '');
}
