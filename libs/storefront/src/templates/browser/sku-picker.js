/**
 * Keeps a product's option controls on a SKU that exists, and calls `onPick` with it. Each SKU has
 * a `<template>` that holds its price and stock, and says which value of each control it has.
 */
export function startSkuPicker(form, product, onPick) {
  const skus = [...document.querySelectorAll('template[data-sku]')].map((offer, index) => ({
    ...product.skus[index],
    picks: JSON.parse(offer.dataset.picks),
    offer,
  }));
  let current = skus.find(({ id }) => id === form.dataset.sku);
  const controls = current.picks.map((_, index) => form.elements[`choice-${index}`]);

  const distance = (sku, picks) => sku.picks.filter((pick, index) => pick !== picks[index]).length;

  /** Not every combination is made, so the other choices give way as little as they can. */
  function findNearest(choice, value) {
    const wanted = current.picks.with(choice, value);
    const rank = (sku) => distance(sku, wanted) * 2 + (sku.available ? 0 : 1);
    return skus.filter(({ picks }) => picks[choice] === value).sort((a, b) => rank(a) - rank(b))[0];
  }

  function markSoldOut(control, choice) {
    const others = skus.filter(
      (sku) => sku.available && distance(sku, current.picks.with(choice, sku.picks[choice])) === 0,
    );
    const inStock = new Set(others.map(({ picks }) => picks[choice]));
    const values = control.length === undefined ? [control] : [...control];
    values.forEach((value, index) => value.classList.toggle('unavailable', !inStock.has(index)));
  }

  function pick(choice, value) {
    current = findNearest(choice, Number(value));
    controls.forEach((control, index) => (control.value = current.picks[index]));
    controls.forEach(markSoldOut);
    onPick(current);
  }

  form.addEventListener('change', ({ target: { name, value } }) => {
    if (name.startsWith('choice-')) pick(Number(name.slice('choice-'.length)), value);
  });
  controls.forEach(markSoldOut);
  // The shopper may have chosen before this script arrived.
  for (const [choice, value] of controls.map((control) => control.value).entries()) {
    if (Number(value) !== current.picks[choice]) pick(choice, value);
  }
}
