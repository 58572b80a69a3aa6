import { refresh } from './live.js';

let queue = Promise.resolve();
let waiting = 0;

export function isChanging() {
  return waiting > 0;
}

/** Changes are sent one at a time, so that the last click is the one that counts. */
export function change(send, onError) {
  for (const notice of document.querySelectorAll('main [role=alert]')) notice.textContent = '';
  waiting += 1;
  queue = queue
    .then(send)
    .catch(onError)
    .then(() => {
      waiting -= 1;
      if (waiting === 0) refresh();
    });
}

export function showFailure(id, { message }) {
  const notice = document.getElementById(id);
  notice?.replaceChildren(message);
  notice?.scrollIntoView({ block: 'nearest' });
}
