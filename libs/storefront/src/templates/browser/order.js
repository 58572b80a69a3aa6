import { post } from './actions.js';
import { change, showFailure } from './changes.js';
import { refreshOn } from './live.js';

const ORDER_CHANGED = `subscription OrderChanged($id: ID!) { orderChanged(orderId: $id) { status } }`;

const { id } = window.DATA.order;

document.getElementById('cancel')?.addEventListener('click', (event) => {
  event.preventDefault();
  change(
    () => post('cancel-order', { orderId: id }),
    (error) => showFailure('failure', error),
  );
});
refreshOn(ORDER_CHANGED, { id });
