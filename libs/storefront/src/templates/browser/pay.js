import { request } from './api.js';
import { showFailure } from './changes.js';
import { refresh } from './live.js';

const START_PAYMENT = `mutation StartPayment($id: ID!) { startPayment(orderId: $id) { url test } }`;

const UNAVAILABLE = 'The payment cannot be started right now. Please try again in a moment.';

/** Unlike `disabled`, this leaves the focus on the button. */
function setBusy(isBusy) {
  const frame = document.getElementById('pay');
  if (frame) frame.ariaBusy = isBusy ? 'true' : null;
}

async function pay() {
  setBusy(true);
  showFailure('pay-failure', { message: '' });
  try {
    const { url, test } = (await request(START_PAYMENT, { id: window.DATA.order.id })).startPayment;
    // The test provider's page is on every host of the shop, and the visitor's cookies on this one.
    if (url) return location.assign(test ? new URL(url, location.href).pathname : url);
  } catch ({ code, message }) {
    showFailure('pay-failure', { message: code === 'SERVICE_UNAVAILABLE' ? UNAVAILABLE : message });
  }
  await refresh();
  setBusy(false);
}

document.addEventListener('click', ({ target }) => {
  if (target.closest('#pay:not([aria-busy]) button')) pay();
});

// The Back button can bring the page back just as it was left.
addEventListener('pageshow', ({ persisted }) => {
  if (persisted) setBusy(false);
});
