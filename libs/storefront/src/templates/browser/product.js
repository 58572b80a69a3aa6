import { post } from './actions.js';
import { rememberCartCount } from './cart-count.js';
import { startSkuPicker } from './sku-picker.js';

const { product } = window.DATA;
const form = document.getElementById('buy');
const added = document.getElementById('added');
const failure = document.getElementById('failure');

async function addToCart(event) {
  event.preventDefault();
  if (form.ariaBusy) return;
  const line = {
    productId: product.id,
    skuId: form.dataset.sku,
    quantity: form.elements.quantity.valueAsNumber,
  };
  form.ariaBusy = 'true';
  clearNotices();
  try {
    rememberCartCount((await post('add-to-cart', line)).data.cart);
    added.hidden = false;
  } catch (error) {
    failure.textContent = error.message;
  } finally {
    form.ariaBusy = null;
  }
}

function clearNotices() {
  added.hidden = true;
  failure.textContent = '';
}

function showSku({ id, available, offer, image }) {
  form.dataset.sku = id;
  form.elements.add.disabled = !available;
  document.getElementById('offer').replaceChildren(offer.content.cloneNode(true));
  if (product.skus.some((sku) => sku.image)) showPicture(image ?? product.images[0]);
  history.replaceState(null, '', `?${new URLSearchParams({ sku: id })}`);
  clearNotices();
}

/** As `partials/picture` writes them. Only an uploaded picture has sizes. */
function sourcesOf(src) {
  if (!/^\/_pannier\/pictures\/[\w/-]+\.webp$/.test(src)) return { src };
  const srcset = [160, 320, 640, 1280, 2048].map((width) => `${src}?width=${width} ${width}w`);
  const { sizes = '100vw' } = document.getElementById('stage').dataset;
  return { sizes, srcset: srcset.join(', '), src: `${src}?width=640` };
}

function showPicture(src) {
  const image = src ? Object.assign(new Image(), sourcesOf(src), { alt: product.title }) : '';
  document.querySelector('#stage .picture').replaceChildren(image);
  for (const radio of document.getElementsByName('picture')) radio.checked = radio.value === src;
}

document
  .querySelector('.thumbnails')
  ?.addEventListener('change', ({ target }) => showPicture(target.value));
if (form) {
  form.elements.add.disabled = product.skus.some(
    ({ id, available }) => id === form.dataset.sku && available === false,
  );
  // The first click's answer may be back before the second of a double click.
  form.elements.add.addEventListener(
    'click',
    (event) => event.detail > 1 && event.preventDefault(),
  );
  startSkuPicker(form, product, showSku);
  form.addEventListener('submit', addToCart);
}
