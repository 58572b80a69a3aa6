import { request } from './api.js';
import { change, isChanging, showFailure } from './changes.js';

const SET_DETAILS = `
  mutation SetDetails($cartId: ID!, $input: CartDetailsInput!) {
    setCartDetails(cartId: $cartId, input: $input) { id }
  }`;
const CHECKOUT = `mutation Checkout($input: CheckoutInput!) { checkout(input: $input) { id } }`;

const ADDRESS = ['name', 'line1', 'line2', 'city', 'region', 'postalCode', 'country', 'phone'];

/** What stands for a field's path in a message. */
const SUBJECTS = { discountCode: 'This code', shippingRateId: 'Your choice of shipping' };

const byId = (id) => document.getElementById(id);
const readForm = () => Object.fromEntries(new FormData(byId('checkout')));
const isPickup = () => readForm().delivery === 'pickup';

let isOrdered = false;

/** Saves each detail as it is entered, so that the amounts are shown before the shopper agrees. */
export function runCheckoutForm(main, onOrder) {
  main.addEventListener('submit', (event) => {
    event.preventDefault();
    checkOut(onOrder);
  });
  main.addEventListener('change', ({ target }) => byId('recipient') && saveField(target));
  main.addEventListener('input', ({ target }) => markField(target.name, ''));
  main.addEventListener('click', ({ target }) => {
    if (target.id === 'apply-code') applyCode();
    if (target.id === 'remove-code') save({ discountCode: null });
  });
  main.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || event.target.name !== 'discountCode') return;
    event.preventDefault();
    applyCode();
  });
  document.addEventListener('refresh', arrange);
  arrange();
}

function saveField({ name, value, validity }) {
  if (['email', 'note', 'shippingRateId'].includes(name)) {
    if (validity.valid) save({ [name]: value });
  } else if (name === 'delivery' || ADDRESS.includes(name)) {
    arrange();
    const isFilled = ADDRESS.every((id) => !byId(id).willValidate || byId(id).validity.valid);
    if (isPickup() || isFilled) save({ shippingAddress: readAddress() });
  }
}

function readAddress() {
  const typed = readForm();
  return isPickup() ? null : Object.fromEntries(ADDRESS.map((name) => [name, typed[name]]));
}

function readDetails() {
  const { email, note, shippingRateId, discountCode } = readForm();
  return {
    email,
    note,
    shippingAddress: readAddress(),
    ...(!isPickup() && { shippingRateId }),
    ...(discountCode.trim() && { discountCode }),
  };
}

/** Nothing for a shipped order, whose address says it all. */
function readRecipient() {
  const { name, phone, userName, userMobile, address } = readForm();
  if (isPickup()) return { userName: name, userMobile: phone, address: 'Pickup' };
  // A shop's own cart.liquid may ask for just the fields of CheckoutInput.
  return byId('recipient') ? {} : { userName, userMobile, address };
}

function applyCode() {
  const { discountCode } = readForm();
  if (discountCode.trim()) save({ discountCode });
}

function save(input) {
  change(() => sendDetails(input), showError);
}

async function sendDetails(input) {
  await request(SET_DETAILS, { cartId: window.DATA.cart.id, input });
  for (const name of Object.keys({ ...input, ...input.shippingAddress })) markField(name, '');
  if (input.discountCode) byId('discountCode').value = '';
}

function checkOut(onOrder) {
  const { id: cartId, subTotal, totals } = window.DATA.cart;
  const input = { cartId, expectedTotal: totals?.total ?? subTotal, ...readRecipient() };
  const details = byId('recipient') && readDetails();

  change(
    async () => {
      if (isOrdered) return;
      if (details) await sendDetails(details);
      const { checkout } = await request(CHECKOUT, { input });
      isOrdered = true;
      onOrder(checkout);
    },
    (error) => showError(error)?.focus(),
  );
}

/** At its field if it has one, which it then gives. */
function showError(error) {
  const name = error.field?.split('.').at(-1);
  const message = error.message.replace(/^"input\..*?"/, SUBJECTS[name] ?? 'This');
  const field = markField(name, message);
  if (!field) showFailure('failure', { message });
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
  if (byId('region').dataset.country !== byId('country').value) fitCountry(byId('country').value);
  if (isChanging()) return;
  for (const rate of document.getElementsByName('shippingRateId')) {
    rate.checked = rate.defaultChecked;
  }
}

function fitCountry(country) {
  const { cart, checkoutSettings } = window.DATA;
  const { regions = [], usesPostalCodes } =
    checkoutSettings.countries.find(({ code }) => code === country) ?? {};
  const saved = cart.shippingAddress?.country === country ? cart.shippingAddress.region : null;
  const choices = regions.length === 0 && saved ? [{ code: saved, name: saved }] : regions;
  const select = byId('region');
  select.replaceChildren(new Option(), ...choices.map(({ code, name }) => new Option(name, code)));
  Object.assign(select, { value: saved, disabled: !choices.length, required: regions.length > 0 });
  select.dataset.country = country;
  byId('postalCode').required = usesPostalCodes;
}
