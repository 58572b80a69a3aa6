import { isDeepStrictEqual } from 'node:util';
import {
  boundedList,
  checkInput,
  filledText,
  refuse,
  refuseUnknown,
} from '@pannier/graphql-server';
import { z } from 'zod';
import { isId } from '../../catalog/create-id.js';
import type { Context } from '../../context.js';
import { MOST_COLUMNS } from './result.js';
import { beginRun, type Import, readImport, type RunOptions } from './store.js';

const flag = z.boolean().nullish().transform(Boolean);
const name = filledText(255).nullable().default(null);
const mapping = z.object({
  column: filledText(500),
  field: filledText(100).regex(/^[^=]*$/, 'is not a field'),
});

const optionRules: z.ZodType<RunOptions> = z.object({
  map: boundedList(mapping, MOST_COLUMNS)
    .nullish()
    .transform((map) => map ?? []),
  skipInvalid: flag,
  replace: flag,
  update: flag,
  ignoreCurrency: flag,
  decimal: z.enum(['POINT', 'COMMA']).nullable().default(null),
  encoding: name,
  // A tab's name may end in a space.
  sheet: z.string().max(255, 'is longer than 255 characters').nullable().default(null),
});

export async function startImport(
  context: Context,
  id: string,
  dryRun: boolean,
  input: unknown,
): Promise<Import> {
  const options = checkInput(optionRules, input ?? {}, 'options');
  if (!isId(id)) throw refuseUnknown('import', id);
  const number = await beginRun(context, id, dryRun, options);
  if (number !== undefined) {
    const { shopId, caller } = context;
    context.service.runImport(context, {
      shopId,
      id,
      number,
      dryRun,
      options,
      currency: caller.currency.code,
    });
  }

  const found = await readImport(context, id);
  if (!found) throw refuseUnknown('import', id);
  const isUnderWay = found.status === 'RUNNING' || found.status === 'IMPORTED';
  const isRepeat = found.dryRun === dryRun && isDeepStrictEqual(found.options, options);
  if (number !== undefined || (isUnderWay && isRepeat)) return found;
  throw refuse(
    'INVALID_STATE',
    found.status === 'IMPORTED'
      ? 'This file has been imported. To import it again, upload it again.'
      : 'An import is running in this shop. Try again when it has finished.',
  );
}
