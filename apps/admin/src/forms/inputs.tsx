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
  ...props
}: FieldProps & { decimals?: number }): ReactNode {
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
          pattern={
            decimals
              ? `\\s*-?\\d{1,${15 - decimals}}([.,]\\d{1,${decimals}})?\\s*`
              : '\\s*-?\\d{1,15}\\s*'
          }
          title={
            decimals ? `Enter a number with up to ${decimals} decimals.` : 'Enter a whole number.'
          }
        />
      )}
    </Field>
  );
}

export function AmountInput({ label, ...props }: FieldProps): ReactNode {
  const { currency } = useShop();
  return (
    <NumberInput {...props} label={`${label} (${currency})`} decimals={decimalsOf(currency)} />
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
