import { z } from 'zod';
import { ApiError } from './api-error.js';

/** A form's fields, with `a[0][b]` as nested objects. */
export interface Form {
  [name: string]: string | Form;
}

const integer = z
  .string()
  .regex(/^-?\d+$/)
  .transform(Number);
const atLeast = (least: number): z.ZodType<number> => integer.pipe(z.number().min(least));
const text = z.string().min(1).max(5000);
const url = z.url({ protocol: /^https?$/ }).max(5000);
const metadata = z.record(z.string().max(40), z.string().max(500)).default({});
const list = <Item>(item: z.ZodType<Item>): z.ZodType<Item[]> =>
  z.record(z.string().regex(/^\d+$/), item).transform((items) => Object.values(items));
const expand = list(text).default([]);

const lineItem = z.strictObject({
  quantity: atLeast(1),
  price_data: z.strictObject({
    currency: z.string().length(3).toLowerCase(),
    unit_amount: atLeast(0),
    product_data: z.strictObject({ name: text, description: text.optional(), metadata }),
  }),
});

// Each is the part of the SDK's type that the stand-in acts on. It refuses the rest.

export const retrieveParameters = z.strictObject({ expand });

export const sessionParameters = z.strictObject({
  expand,
  metadata,
  mode: z.literal('payment'),
  line_items: list(lineItem).refine(({ length }) => length <= 100, 'At most 100 are allowed'),
  success_url: url,
  cancel_url: url.optional(),
  expires_at: integer.optional(),
  client_reference_id: text.max(200).optional(),
  customer_email: z.email({ pattern: z.regexes.unicodeEmail }).optional(),
  locale: text.optional(),
  submit_type: z.enum(['auto', 'book', 'donate', 'pay']).optional(),
  adaptive_pricing: z.strictObject({ enabled: z.stringbool() }).optional(),
  payment_intent_data: z.strictObject({ description: text.optional(), metadata }).optional(),
});

export const refundParameters = z.strictObject({
  expand,
  metadata,
  payment_intent: text,
  amount: atLeast(1).optional(),
  reason: z.enum(['duplicate', 'fraudulent', 'requested_by_customer']).optional(),
});

export const refundListParameters = z.strictObject({
  payment_intent: text,
  limit: integer.pipe(z.number().min(1).max(100)).default(10),
  starting_after: text.optional(),
});

export type SessionParameters = z.output<typeof sessionParameters>;
export type RefundParameters = z.output<typeof refundParameters>;
export type RefundListParameters = z.output<typeof refundListParameters>;

export function decodeForm(encoded: string): Form {
  const form: Form = {};
  for (const [name, value] of new URLSearchParams(encoded)) {
    const path = name.replaceAll(']', '').split('[');
    const last = path.pop() ?? '';
    const parent = path.reduce((outer, key) => (outer[key] ??= {}) as Form, form);
    parent[last] = value;
  }
  return form;
}

export function parse<Parameters>(schema: z.ZodType<Parameters>, form: Form): Parameters {
  const result = schema.safeParse(form);
  if (result.success) return result.data;

  const [issue] = result.error.issues as [z.core.$ZodIssue];
  if (issue.code === 'unrecognized_keys') {
    const param = [...issue.path, issue.keys[0]].join('.');
    throw new ApiError(`There is no parameter "${param}".`, { code: 'parameter_unknown', param });
  }
  const param = issue.path.join('.');
  throw new ApiError(`The parameter "${param}" is wrong. ${issue.message}.`, { param });
}
