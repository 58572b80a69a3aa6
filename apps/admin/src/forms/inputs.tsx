import { decimalsOf } from '@pannier/money';
import { type ReactNode, useState } from 'react';
import { useShop } from '../layout/use-shop.js';
import { Field, type FieldProps } from './field.js';

export function TextInput({ rows, ...props }: FieldProps & { rows?: number }): ReactNode {
  return (
    <Field {...props}>
      {(control) => (rows ? <textarea {...control} rows={rows} /> : <input {...control} />)}
    </Field>
  );
}

export function Checkbox(props: FieldProps): ReactNode {
  return (
    <Field {...props}>
      {({ value, ...control }) => (
        <input
          {...control}
          type="checkbox"
          checked={Boolean(value)}
          onChange={({ target }) => control.onChange(target.checked)}
        />
      )}
    </Field>
  );
}

/** A value and its label. The value of a blank choice is null. */
export type Choice = readonly [value: string, label: string];

export function Select({ choices, ...props }: FieldProps & { choices: Choice[] }): ReactNode {
  return (
    <Field {...props}>
      {(control) => (
        <select {...control}>
          {choices.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** A text input, since a browser's number input drops the comma of `12,50` without a word. */
export function NumberInput({
  decimals = 0,
  digits = 9,
  ...props
}: FieldProps & { decimals?: number; digits?: number }): ReactNode {
  const [typed, setTyped] = useState('');
  const read = (text: string): number | null =>
    text.trim() ? Number(text.replace(',', '.')) : null;
  return (
    <Field {...props} parse={read}>
      {(control) => (
        <input
          {...control}
          value={Object.is(read(typed), control.value) ? typed : String(control.value)}
          onChange={({ target }) => {
            setTyped(target.value);
            control.onChange(target.value);
          }}
          inputMode={decimals ? 'decimal' : 'numeric'}
          pattern={` *-?(\\d{1,${digits}}${decimals ? `|\\d{0,${digits}}[.,]\\d{1,${decimals}}` : ''}) *`}
          title={
            decimals
              ? `Enter a number with up to ${decimals} decimals.`
              : `Enter a whole number of up to ${digits} digits.`
          }
        />
      )}
    </Field>
  );
}

export function AmountInput({ label, ...props }: FieldProps): ReactNode {
  const { currency } = useShop();
  const decimals = decimalsOf(currency);
  return (
    <NumberInput
      {...props}
      label={`${label} (${currency})`}
      decimals={decimals}
      digits={15 - decimals}
    />
  );
}

/** Shows an instant in the browser's time zone. */
export function TimeInput(props: FieldProps): ReactNode {
  return (
    <Field {...props} parse={(local: string) => (local ? new Date(local).toISOString() : null)}>
      {(control) => (
        <input
          {...control}
          type="datetime-local"
          max="9999-12-31T23:59"
          value={control.value ? toLocal(String(control.value)) : ''}
        />
      )}
    </Field>
  );
}

function toLocal(instant: string): string {
  const time = new Date(instant);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}
