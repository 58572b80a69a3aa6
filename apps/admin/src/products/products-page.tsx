import { useListContext } from 'ra-core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { counted, useMoney } from '../format/format.js';
import { type Choice, Select, TextInput } from '../forms/inputs.js';
import { Page } from '../layout/page.js';
import type { RowOf } from '../lists/data-provider.js';
import { Filters } from '../lists/filters.js';
import { List, Rows } from '../lists/list.js';
import { DeleteProducts, HideProducts } from './bulk-actions.js';
import { Picture } from './picture.js';
import { useCategories } from './use-categories.js';

const SORTS: Choice[] = [
  ['', 'Newest'],
  ['RELEVANCE', 'Best match'],
  ['TITLE', 'Title'],
  ['PRICE_ASC', 'Lowest price'],
  ['PRICE_DESC', 'Highest price'],
];

export function ProductsPage(): ReactNode {
  return (
    <Page
      title="Products"
      actions={
        <Link className="button primary" to="/products/new">
          Add product
        </Link>
      }
    >
      <div className="card">
        <List resource="products">
          <Filters>
            <TextInput source="search" label="Search" />
            <Select
              source="categoryId"
              label="Category"
              choices={[['', 'Any'], ...useCategories()]}
            />
            <Select source="sort" label="Order" choices={SORTS} />
          </Filters>
          <ProductRows />
        </List>
      </div>
    </Page>
  );
}

function ProductRows(): ReactNode {
  const {
    data = [],
    selectedIds,
    onSelect,
    onToggleItem,
    onUnselectItems,
  } = useListContext<RowOf<'products'>>();
  const money = useMoney();
  const shownIds = data.map(({ id }) => id);
  // Nothing happens to a product that a search has taken out of sight.
  const ids = shownIds.filter((id) => selectedIds.includes(id));
  const bulk = { ids, onSaved: () => onUnselectItems() };
  return (
    <>
      <div className="row selection">
        <label className="row">
          <input
            type="checkbox"
            checked={ids.length > 0 && ids.length === data.length}
            onChange={({ target }) => onSelect(target.checked ? shownIds : [])}
          />
          Select all shown
        </label>
        {ids.length > 0 && (
          <>
            <span className="muted">{ids.length} selected</span>
            <HideProducts {...bulk} hidden />
            <HideProducts {...bulk} hidden={false} />
            <DeleteProducts {...bulk} />
          </>
        )}
      </div>
      <Rows<'products'>
        empty="No product was found."
        columns={{
          Product: ({ id, title, thumbnail, hidden }) => (
            <div className="product">
              <input
                type="checkbox"
                aria-label={`Select ${title}`}
                checked={ids.includes(id)}
                onChange={() => onToggleItem(id)}
              />
              <Picture url={thumbnail} width={160} />
              <Link to={`/products/${id}`}>{title}</Link>
              {hidden && <span className="badge">Hidden</span>}
            </div>
          ),
          Stock: describeStock,
          Price: ({ price }) => money(price),
        }}
      />
    </>
  );
}

function describeStock({ skus }: RowOf<'products'>): string {
  const counts = skus.flatMap(({ stock }) => stock ?? []);
  const units = counts.reduce((sum, count) => sum + Math.max(count, 0), 0);
  const stock = counts.length > 0 ? units.toLocaleString() : 'Not tracked';
  return skus.length > 1 ? `${stock}, in ${counted(skus.length, 'variant')}` : stock;
}
