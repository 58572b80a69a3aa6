import { cartSettings } from '@pannier/cart/settings';
import { gatewaySettings } from '@pannier/gateway/settings';
import { productSettings } from '@pannier/product/settings';

/** These say how the containers find each other, so the file decides them. */
const WIRING = /^(PANNIER_(HOST|PORT|PRODUCT_URL|CART_URL|GATEWAY_URL)|DATABASE_URL|REDIS_URL)$/;

function sample(settings: object): Record<string, string> {
  const names = Object.keys(settings).filter((name) => !WIRING.test(name));
  return Object.fromEntries(names.map((name) => [name, `value of ${name}`]));
}

/** For each service, a value for every setting that Compose must pass on to it. */
export const passedSettings = {
  gateway: sample(gatewaySettings),
  product: sample(productSettings),
  cart: sample(cartSettings),
};
