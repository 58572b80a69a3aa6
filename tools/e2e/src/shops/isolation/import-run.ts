const remarks = [{ reason: 'MARK', count: 1, rows: [2] }];
const counts =
  'products skus created updated unchanged unpublished newCategories removedSkus hidden invalidRows';

export const RUN_OPTIONS = {
  map: [{ column: 'MARK', field: 'title' }],
  skipInvalid: true,
  replace: true,
  update: true,
  ignoreCurrency: true,
  decimal: 'POINT',
  encoding: 'MARK',
  sheet: 'MARK',
};

/** A value in each field, which no one run of an import leaves. */
export const RUN_RESULT = {
  report: {
    ...Object.fromEntries(counts.split(' ').map((name) => [name, 1])),
    format: 'plain',
    source: 'MARK',
    update: false,
    problems: [{ row: 2, column: 'MARK', reason: 'MARK' }],
    leftOut: remarks,
    warnings: remarks,
    unreadColumns: ['MARK'],
  },
  failure: 'MARK',
  columns: [{ name: 'MARK', header: 'MARK', samples: ['MARK'], field: 'title', doubtful: false }],
  fields: ['title'],
  sheets: ['MARK'],
  encodings: [{ name: 'utf-8', sample: 'MARK' }],
};
