import { ImportError } from '../import-error.js';

/** Exports that would pass for another format, with their marks as a `Format` has them. */
export const UNREAD_PLATFORMS: Readonly<Record<string, readonly string[]>> = {
  PrestaShop: [
    'productid active01',
    'actif01 prixht',
    'activo01 preciosiniva',
    'active01 pricetaxexcluded',
    'categoriesxyz',
    'catégoriesxyz',
    'categoríasxyz',
    'taxrulesid',
    'attributenametypeposition',
    'impactonprice',
    'productid pricetaxexcl',
    'productid montantht',
    'productid precioimpexcl',
  ],
  Vendure: ['optiongroups', 'variantfacets', 'facets taxcategory'],
  Medusa: [
    'productdiscountable',
    'variantmanageinventory',
    'producthandle producttitle varianttitle',
  ],
  'Magento 1': ['attributeset rootcategory', 'attributeset hasoptions', 'store attributeset'],
  "BigCommerce's older bulk editor": [
    'productcodesku itemtype',
    'productcodesku productvisible',
    'allowpurchases',
  ],
  Amazon: ['sellersku asin1', 'feedproducttype'],
  eBay: ['customlabelsku'],
  Ecwid: ['productinternalid', 'productmediamainimageurl'],
  GoDaddy: ['variantgroupid shortcode'],
  Lightspeed: ['compositesku', 'variantoptiononename', 'systemid manufactsku'],
  Loyverse: ['soldbyweight handle', 'defaultprice option1name'],
  Odoo: ['internalreference salesprice'],
  OpenCart: ['productid nameengb', 'jan imagename'],
  Saleor: ['chargetaxes productmedia', 'variantmedia'],
  Shift4Shop: ['catalogid mfgid'],
  Shopware: ['productnumber pricegross', 'covermediaurl'],
  Tiendanube: ['identificadordeurl', 'identificadorurl', 'mostrarentienda'],
  Volusion: ['ischildofproductcode', 'hideproduct productcode'],
  Webflow: ['variantscollectionid', 'mainvariantimage'],
  Weebly: ['option1type trackinventory'],
};

export function refusePlatform(name: string): ImportError {
  return new ImportError(
    `The file is an export of ${name}, which Pannier does not read: its hidden products and ` +
      'variants would come out wrong. Export a Google Merchant feed from it instead, or copy the ' +
      'products into a sheet with the columns "Title,Price,SKU,Stock,Published,Option".',
  );
}
