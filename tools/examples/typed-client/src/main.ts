import { AddToCartDocument, CheapestDocument, CreateCartDocument } from './generated/operations.js';
import { request } from './request.js';

const { shop, products } = await request(CheapestDocument, {});
const product = products?.nodes[0];
if (!product) throw new Error('The shop has nothing for sale.');

const { createCart } = await request(CreateCartDocument, {});
if (!createCart) throw new Error('No cart was made.');

const { addProductToCart: cart } = await request(AddToCartDocument, {
  cartId: createCart.id,
  productId: product.id,
  skuId: product.skus.find((sku) => sku.available)?.id,
});
console.log(`A cart with "${product.title}" comes to ${cart?.subTotal} ${shop?.currency}.`);
