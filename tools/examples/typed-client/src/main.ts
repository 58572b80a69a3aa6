import { graphql } from './generated/index.js';
import { request } from './request.js';

const Cheapest = graphql(`
  query Cheapest {
    shop {
      currency
    }
    products(first: 1, sort: PRICE_ASC, filter: { available: true }) {
      nodes {
        id
        title
        skus {
          id
          available
        }
      }
    }
  }
`);
const CreateCart = graphql(`
  mutation CreateCart {
    createCart {
      id
    }
  }
`);
const AddToCart = graphql(`
  mutation AddToCart($cartId: ID!, $productId: ID!, $skuId: ID) {
    addProductToCart(cartId: $cartId, productId: $productId, skuId: $skuId) {
      subTotal
    }
  }
`);

const { shop, products } = await request(Cheapest, {});
const product = products?.nodes[0];
if (!product) throw new Error('The shop has nothing for sale.');

const { createCart } = await request(CreateCart, {});
const { addProductToCart: cart } = await request(AddToCart, {
  cartId: createCart.id,
  productId: product.id,
  skuId: product.skus.find((sku) => sku.available)?.id,
});
console.log(`A cart with "${product.title}" comes to ${cart.subTotal} ${shop?.currency}.`);
