import { z } from 'zod';

const MIN_SECRET_LENGTH = 32;

/** Parsers for kinds of environment variables. Each one's error says what the value should be. */
export const setting = {
  flag(): z.ZodType<boolean, string> {
    return z.stringbool({ error: 'It should be 1 or 0.' });
  },

  integer(min: number, max: number): z.ZodType<number, string> {
    const error = `It should be a whole number from ${min} to ${max}.`;
    return z
      .string({ error })
      .regex(/^\d+$/, { error })
      .transform(Number)
      .refine((value) => value >= min && value <= max, { error });
  },

  choice<const Choice extends string>(...choices: Choice[]): z.ZodType<Choice, string> {
    return z.enum(choices, { error: `It should be one of ${choices.join(', ')}.` });
  },

  url(...protocols: string[]): z.ZodType<string, string> {
    const starts = protocols.map((protocol) => `${protocol}://`);
    const error = `It should be a URL that starts with ${starts.join(' or ')}.`;
    return z
      .string({ error })
      .refine((url) => starts.some((start) => url.startsWith(start)) && URL.canParse(url), {
        error,
      });
  },

  /** An HS256 key should be no shorter than its hash. */
  secret(): z.ZodType<string, string> {
    const error = `It should be a random text of at least ${MIN_SECRET_LENGTH} characters.`;
    return z.string({ error }).min(MIN_SECRET_LENGTH, { error });
  },

  /** Items with commas between them. */
  list<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[], string> {
    return z
      .string()
      .transform((text) => text.split(/\s*,\s*/).filter(Boolean))
      .pipe(z.array(item));
  },
};
