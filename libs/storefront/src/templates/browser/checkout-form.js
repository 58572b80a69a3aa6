import { post } from './actions.js';
import { change, isChanging, showFailure } from './changes.js';

const ADDRESS = ['name', 'line1', 'line2', 'city', 'region', 'postalCode', 'country', 'phone'];

const byId = (id) => document.getElementById(id);
const readForm = () => Object.fromEntries(new FormData(byId('checkout')));
const isPickup = () => readForm().delivery === 'pickup';

let isOrdered = false;

/** Saves each detail as it is entered, so that the amounts are shown before the shopper agrees. */
export function runCheckoutForm(main, onOrder) {
  main.addEventListener('submit', (event) => {
    const { target, submitter } = event;
    if (target.id !== 'checkout') return;
    event.preventDefault();
    if (submitter?.value === 'set-details') save(['discountCode']);
    else if (submitter?.value === 'remove-code') save([], 'remove-code');
    else if (target.reportValidity()) checkOut(onOrder);
  });
  main.addEventListener('change', ({ target }) => byId('recipient') && saveField(target));
  main.addEventListener('input', ({ target }) => markField(target.name, ''));
  document.addEventListener('refresh', arrange);
  arrange();
}

function saveField({ name, validity }) {
  if (['email', 'note', 'shippingRateId'].includes(name)) {
    if (validity.valid) save([name]);
  } else if (name === 'delivery' || ADDRESS.includes(name)) {
    arrange();
    const isFilled = ADDRESS.every((id) => !byId(id).willValidate || byId(id).validity.valid);
    if (isPickup() || isFilled) save(['delivery', ...ADDRESS]);
  }
}

function save(names, action = 'set-details') {
  const typed = Object.entries(readForm()).filter(([name]) => names.includes(name));
  change(() => send(action, Object.fromEntries(typed)), showError);
}

async function send(action, values) {
  const result = await post(action, { cartId: window.DATA.cart.id, ...values });
  for (const name of Object.keys(values)) markField(name, '');
  if (values.discountCode) byId('discountCode').value = '';
  return result;
}

/** A shop's own cart.liquid may ask for just the fields of CheckoutInput, and have no totals. */
function checkOut(onOrder) {
  const { id, subTotal, totals } = window.DATA.cart;
  const values = { ...readForm(), cartId: id, expectedTotal: totals?.total ?? subTotal };
  change(
    async () => {
      if (isOrdered) return;
      const { location } = await send('checkout', values);
      isOrdered = true;
      onOrder(location);
    },
    (error) => showError(error)?.focus(),
  );
}

/** At its field if it has one, which it then gives. */
function showError(error) {
  const field = markField(error.field, error.message);
  if (!field) showFailure('failure', error);
  return field;
}

function markField(name, message) {
  const notice = byId(`${name}-error`);
  if (!notice) return undefined;
  notice.textContent = message;
  byId(name).ariaInvalid = message ? 'true' : null;
  return byId(name);
}

/** Asks only for what this delivery and this country need, and shows the rate that is charged. */
function arrange() {
  if (!byId('recipient')) return;
  byId('address').disabled = isPickup();
  fitCountry(byId('country').value);
  if (isChanging()) return;
  for (const rate of document.getElementsByName('shippingRateId')) {
    rate.checked = rate.defaultChecked;
  }
}

function fitCountry(country) {
  const { regions = [], usesPostalCodes } =
    window.DATA.checkoutSettings.countries.find(({ code }) => code === country) ?? {};
  const { region, regionCountry, postalCode } = byId('checkout').elements;
  region.required = regions.length > 0;
  postalCode.required = usesPostalCodes;
  if (regionCountry.value === country) return;
  regionCountry.value = country;
  region.replaceChildren(new Option(), ...regions.map(({ code, name }) => new Option(name, code)));
  region.disabled = regions.length === 0;
}
