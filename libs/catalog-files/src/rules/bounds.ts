/** The most that the catalog holds, whether it comes by mutation or by import. */
export const bounds = {
  titleLength: 500,
  handleLength: 255,
  descriptionLength: 500_000,
  imagesPerProduct: 250,
  imageUrlLength: 2048,
  categoriesPerProduct: 100,
  categoryNameLength: 255,
  skusPerProduct: 2048,
  skuCodeLength: 255,
  optionsPerSku: 20,
  /** For a key and for a value. */
  optionLength: 255,
  /** On either side of zero. It leaves room in a 32-bit column for cancelled orders. */
  stock: 1_000_000_000,
  /** Of a file to import. */
  fileMegabytes: 500,
} as const;
