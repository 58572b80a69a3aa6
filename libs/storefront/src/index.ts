import { fileURLToPath } from 'node:url';
import type { Theme } from '@pannier/pages';
import { actions } from './actions/index.js';
import { readDraft } from './checkout-draft.js';
import { money } from './money.js';
import { pictureSrcset, pictureUrl } from './picture-sizes.js';
import { plainText } from './plain-text.js';
import { productAliases, productPath } from './product-path.js';
import { toSkuChoices } from './sku-choices.js';
import { prepareCart, readMergeNotice } from './visitor-cart.js';

export { serveDemoPictures } from './serve-demo-pictures.js';

export const storefront: Theme = {
  folder: fileURLToPath(new URL('templates/', import.meta.url)),
  filters: {
    money,
    picture_srcset: pictureSrcset,
    picture_url: pictureUrl,
    plain_text: plainText,
    product_path: productPath,
    sku_choices: toSkuChoices,
  },
  personalTypes: ['Cart', 'Order'],
  sharedField: { name: 'shop', query: 'query PageShop { shop { name currency domains } }' },
  actions,
  aliases: productAliases,
  prepare: prepareCart,
  recall: (visit, { cartId }) => ({
    values: readDraft(visit, cartId),
    notice: readMergeNotice(visit, cartId),
  }),
};
