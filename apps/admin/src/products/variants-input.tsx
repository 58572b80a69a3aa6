import { type ReactNode, useState } from 'react';
import { useFieldArray, useFormContext, useFormState, useWatch } from 'react-hook-form';
import { useMoney } from '../format/format.js';
import {
  AmountInput,
  Checkbox,
  type Choice,
  NumberInput,
  Select,
  TextInput,
} from '../forms/inputs.js';
import { Card } from '../layout/page.js';
import { BLANK_SKU, type Draft } from './draft.js';

export function VariantsInput(): ReactNode {
  const { getValues } = useFormContext<Draft>();
  const { fields, append, remove } = useFieldArray<Draft, 'skus', 'key'>({
    name: 'skus',
    keyName: 'key',
  });
  const { errors } = useFormState<Draft>({ name: 'skus' });

  function add(): void {
    const { price, options } = getValues('skus').at(-1) ?? BLANK_SKU;
    append(
      { ...BLANK_SKU, price, options: options.map(({ key }) => ({ key, value: '' })) },
      { focusName: `skus.${fields.length}.price` },
    );
  }

  return (
    <Card title="Prices, stock and variants">
      {fields.map(({ key, id }, index) => (
        <Variant
          key={id ?? key}
          index={index}
          opens={fields.length <= 3 || !id || Boolean(errors.skus?.[index])}
        >
          {fields.length > 1 && (
            <button type="button" className="danger" onClick={() => remove(index)}>
              Remove variant
            </button>
          )}
        </Variant>
      ))}
      <button type="button" onClick={add}>
        Add variant
      </button>
    </Card>
  );
}

/** A product may have thousands, so each gets its fields only once it is opened. */
function Variant({
  index,
  opens,
  children,
}: {
  index: number;
  opens: boolean;
  children: ReactNode;
}): ReactNode {
  const { options, code, price, stock } =
    useWatch<Draft, `skus.${number}`>({ name: `skus.${index}`, exact: false }) ?? BLANK_SKU;
  const [wasOpened, setOpened] = useState(opens);
  const money = useMoney();
  const name =
    options
      .map(({ value }) => value)
      .filter(Boolean)
      .join(' / ') ||
    code ||
    `Variant ${index + 1}`;
  return (
    <details aria-label={name} open={opens || wasOpened} onToggle={() => setOpened(true)}>
      <summary>
        {name}{' '}
        <small>
          {price !== null && price >= 0 && money(price)} {stock !== null && `· ${stock} left`}
        </small>
      </summary>
      {(opens || wasOpened) && <VariantFields index={index}>{children}</VariantFields>}
    </details>
  );
}

function VariantFields({ index, children }: { index: number; children: ReactNode }): ReactNode {
  const path = `skus.${index}` as const;
  const { fields, append, remove } = useFieldArray<Draft>({ name: `${path}.options` });
  const [images, image] = useWatch<Draft, ['images', `skus.${number}.image`]>({
    name: ['images', `${path}.image`],
  });
  const { errors } = useFormState<Draft>({ name: `${path}.options` });
  const problem = errors.skus?.[index]?.options?.message;
  const pictures = images.map((url, place): Choice => [url, `Picture ${place + 1}`]);
  if (image && !images.includes(image)) pictures.push([image, image]);
  return (
    <div className="stack">
      <div className="fields">
        <AmountInput source={`${path}.price`} label="Price" required />
        <AmountInput source={`${path}.compareAtPrice`} label="Old price" />
        <NumberInput
          source={`${path}.stock`}
          label="Stock"
          hint="Left to sell. Empty is not tracked."
        />
        <TextInput source={`${path}.code`} label="Code" />
        <Select source={`${path}.image`} label="Picture" choices={[['', 'None'], ...pictures]} />
      </div>
      {fields.map(({ id }, place) => (
        <div key={id} className="fields option">
          <TextInput source={`${path}.options.${place}.key`} label="Option" required />
          <TextInput source={`${path}.options.${place}.value`} label="Value" required />
          <button type="button" onClick={() => remove(place)}>
            Remove option
          </button>
        </div>
      ))}
      {problem && <p className="error">{problem}</p>}
      <div className="row">
        <Checkbox source={`${path}.sellsPastZero`} label="Sell when out of stock" />
        <Checkbox source={`${path}.hidden`} label="Hide this variant" />
        <button type="button" onClick={() => append({ key: '', value: '' })}>
          Add option
        </button>
        {children}
      </div>
    </div>
  );
}
