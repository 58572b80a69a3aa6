import { randomUUID } from 'node:crypto';
import type { Client } from '../../harness/index.js';
import { type Ask, askAs } from './ask.js';

export interface Variant {
  productId: string;
  skuId?: string;
}

export interface Cart {
  id: string;
  items: { skuId: string; quantity: number; unitPrice: number; total: number }[];
  subTotal: number;
  order: { id: string } | null;
}

export interface Order {
  id: string;
  status: string;
  price: number;
  orderLines: { skuId: string; quantity: number }[];
}

export interface Payment {
  id: string;
  status: string;
  url: string;
}

const CART = '{ id items { skuId quantity unitPrice total } subTotal order { id } }';
const ORDER = `{
  id status userName userMobile address price createTime purchaseTime finishTime
  orderLines { productId skuId productName skuName quantity price total }
}`;

const DETAILS = `
  email note discountCode shippingRate { name price }
  shippingAddress { name line1 line2 city region postalCode country phone }
  totals { subTotal discount shipping tax taxIncluded taxLines { name percent amount } total }`;
const QUOTE = `{ ${DETAILS} discountProblem shippingOptions { name } }`;

const PAYMENT = '{ id status amount url processing test provider }';
const MONEY = `{
  id number status price payable test refunded payments ${PAYMENT}
  refunds { status reason amount shipping failure lines { skuId quantity amount } }
}`;

/** What one person can do with carts and orders. A refused call throws a `Refusal`. */
export class Shopper {
  readonly ask: Ask;

  constructor(client: Client, token?: string) {
    this.ask = askAs(client, token);
  }

  /** Makes a cart with these lines, and gives its id. */
  async fill(...lines: (Variant | [Variant, number])[]): Promise<string> {
    const { id } = await this.ask<Cart>('mutation { createCart { id } }');
    for (const line of lines)
      await (Array.isArray(line) ? this.add(id, ...line) : this.add(id, line));
    return id;
  }

  async buy(...lines: (Variant | [Variant, number])[]): Promise<Order> {
    return this.checkout(await this.fill(...lines));
  }

  cart(id: string): Promise<Cart | null> {
    return this.ask(`query ($id: ID!) { cart(id: $id) ${CART} }`, { id });
  }

  async problems(id: string): Promise<(string | null)[]> {
    const { items } = await this.ask<{ items: { problem: string | null }[] }>(
      'query ($id: ID!) { cart(id: $id) { items { problem } } }',
      { id },
    );
    return items.map(({ problem }) => problem);
  }

  add(cartId: string, { productId, skuId }: Variant, quantity?: number): Promise<Cart> {
    return this.ask(
      `mutation ($cartId: ID!, $productId: ID!, $skuId: ID, $quantity: Int) {
        addProductToCart(cartId: $cartId, productId: $productId, skuId: $skuId, quantity: $quantity) ${CART}
      }`,
      { cartId, productId, skuId, quantity },
    );
  }

  setQuantity(cartId: string, { skuId }: Variant, quantity: number): Promise<Cart> {
    return this.ask(
      `mutation ($cartId: ID!, $skuId: ID!, $quantity: Int!) {
        setCartItemQuantity(cartId: $cartId, skuId: $skuId, quantity: $quantity) ${CART}
      }`,
      { cartId, skuId, quantity },
    );
  }

  setDetails(cartId: string, input: object): Promise<Cart> {
    return this.ask(
      `mutation ($cartId: ID!, $input: CartDetailsInput!) {
        setCartDetails(cartId: $cartId, input: $input) ${QUOTE}
      }`,
      { cartId, input },
    );
  }

  /** A cart's details and totals. */
  quote(id: string): Promise<Cart> {
    return this.ask(`query ($id: ID!) { cart(id: $id) ${QUOTE} }`, { id });
  }

  /** An order's details and totals. */
  bill(id: string): Promise<Order> {
    return this.ask(
      `query ($id: ID!) { order(id: $id) { ${DETAILS} price orderLines { total discount tax } } }`,
      { id },
    );
  }

  checkout(cartId: string, input?: object): Promise<Order> {
    return this.ask(`mutation ($input: CheckoutInput!) { checkout(input: $input) ${ORDER} }`, {
      input: { cartId, userName: 'Ada', address: '1 Toy Lane', ...input },
    });
  }

  order(id: string): Promise<Order | null> {
    return this.ask(`query ($id: ID!) { order(id: $id) ${ORDER} }`, { id });
  }

  cancel(id: string): Promise<Order> {
    return this.ask(`mutation ($id: ID!) { cancelOrder(id: $id) ${ORDER} }`, { id });
  }

  markPaid(id: string): Promise<Order> {
    return this.ask(`mutation ($id: ID!) { markOrderPaid(id: $id) ${ORDER} }`, { id });
  }

  fulfill(id: string, tracking?: object): Promise<Order> {
    return this.ask(
      `mutation ($id: ID!, $tracking: TrackingInput) { fulfillOrder(id: $id, tracking: $tracking) ${ORDER} }`,
      { id, tracking },
    );
  }

  startPayment(id: string): Promise<Payment> {
    return this.ask(`mutation ($id: ID!) { startPayment(orderId: $id) ${PAYMENT} }`, { id });
  }

  /** An order's payments and refunds. */
  money(id: string): Promise<Order> {
    return this.ask(`query ($id: ID!) { order(id: $id) ${MONEY} }`, { id });
  }

  refund(orderId: string, input: object): Promise<Order> {
    return this.ask(`mutation ($input: RefundInput!) { refundOrder(input: $input) ${MONEY} }`, {
      input: { orderId, key: randomUUID(), ...input },
    });
  }
}
