import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import type { UseFormReturn } from 'react-hook-form';
import { useNavigate, useParams } from 'react-router';
import { found } from '../api/api-error.js';
import { useApi } from '../api/use-api.js';
import { Form } from '../forms/form.js';
import { Checkbox, TextInput } from '../forms/inputs.js';
import { DISCARD } from '../forms/leave-guard.js';
import { SaveError } from '../forms/save-error.js';
import { ProductDocument } from '../generated/operations.js';
import { Card, Page } from '../layout/page.js';
import { DeleteProducts } from './bulk-actions.js';
import { CategoriesInput } from './categories-input.js';
import { type Draft, type Product, toDraft } from './draft.js';
import { PicturesInput } from './pictures-input.js';
import { saveDraft } from './save-draft.js';
import { VariantsInput } from './variants-input.js';

export function NewProductPage(): ReactNode {
  return <ProductForm opened={null} />;
}

export function ProductPage(): ReactNode {
  const { product } = useApi(ProductDocument, { id: found(useParams().id) });
  // A later answer, even that the product is gone, leaves the form alone.
  const [opened] = useState(() => found(product));
  return <ProductForm opened={opened} />;
}

function ProductForm({ opened }: { opened: Product | null }): ReactNode {
  const [base, setBase] = useState(opened);
  const navigate = useNavigate();

  async function save(mine: Draft, form: UseFormReturn<Draft>): Promise<Product | null> {
    const { stored, merged, conflicts, refusal } = await saveDraft(base, mine);
    setBase(stored);
    flushSync(() => form.reset(toDraft(stored)));
    if (!merged) return stored;
    flushSync(() => form.reset(merged, { keepDefaultValues: true }));
    throw (
      refusal ??
      new SaveError(
        'Nothing was saved: the product changed meanwhile.',
        conflicts,
        'I have seen the marked fields. Save my values.',
      )
    );
  }

  function openIfNew(saved: Product | null): void {
    if (saved?.id !== opened?.id) void navigate(`/products/${saved?.id}`, { replace: true });
  }

  return (
    <Page
      title={base?.title ?? 'New product'}
      actions={
        base && (
          <DeleteProducts
            ids={[base.id]}
            onSaved={() => void navigate('/products', { state: DISCARD })}
          />
        )
      }
    >
      <Form values={toDraft(opened)} save={save} onSaved={openIfNew}>
        <Card title="Text">
          <TextInput source="title" label="Title" required />
          <TextInput
            source="description"
            label="Description"
            hint="Plain text, with “- ” before the lines of a list. To write HTML, start with <p>."
            rows={6}
          />
        </Card>
        <PicturesInput />
        <VariantsInput />
        <Card title="In the shop">
          <CategoriesInput />
          <div className="fields">
            <TextInput
              source="handle"
              label="Handle"
              hint="The end of its address. A new product’s is made from the title."
            />
            <TextInput
              source="taxClass"
              label="Tax class"
              hint="A class that no tax rate names is not taxed."
            />
          </div>
          <Checkbox source="hidden" label="Hidden from shoppers" />
        </Card>
      </Form>
    </Page>
  );
}
