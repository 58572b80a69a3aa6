import { UNREACHABLE } from './api.js';

/** Posts what a form would, but stays on the page. Throws an error that is fit for a shopper. */
export async function post(action, values) {
  const { error, ...result } = await fetch(location.href, {
    method: 'POST',
    headers: { accept: 'application/json' },
    body: new URLSearchParams({ ...values, _action: action }),
    // Or some browsers would send `Origin: null`.
    referrerPolicy: 'same-origin',
  })
    .then((response) => response.json())
    .catch(() => ({ error: { message: UNREACHABLE } }));
  if (error) throw Object.assign(new Error(), error);
  return result;
}
