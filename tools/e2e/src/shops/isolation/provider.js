/** Believes any event, and says of any payment that it was paid. It takes no new ones. */
export const provider = {
  name: 'trusting',
  serves: () => false,
  readEvent: (body) => JSON.parse(body),
  read: async ({ amount, request }) => ({
    status: 'SUCCEEDED',
    paid: { amount, currency: request.currency.code },
  }),
  start: async () => ({ status: 'FAILED' }),
  expire: async () => ({ status: 'EXPIRED' }),
  refund: async () => ({ status: 'FAILED' }),
};
