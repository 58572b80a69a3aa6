import { type ReactNode, useState } from 'react';
import { Field, type FieldProps } from './field.js';
import type { Choice } from './inputs.js';

/** A list of values that are picked one at a time, for when there are too many for checkboxes. */
export function Chips({ choices, ...props }: FieldProps & { choices: Choice[] }): ReactNode {
  // Keys step through a closed select, so each step replaces the last until the select is left.
  const [latest, setLatest] = useState('');
  const settle = (): void => setLatest('');
  const labels = new Map(choices);
  return (
    <Field {...props}>
      {({ value, onChange, ...control }) => {
        const chosen = (value || []) as string[];
        const settled = chosen.filter((key) => key !== latest);
        return (
          <>
            <select
              {...control}
              value={latest}
              onBlur={settle}
              onPointerDown={settle}
              onChange={({ target }) => {
                setLatest(target.value);
                onChange(target.value ? [...settled, target.value] : settled);
              }}
            >
              <option value="">Add…</option>
              {choices.map(
                ([key, label]) =>
                  !settled.includes(key) && (
                    <option key={key} value={key}>
                      {label}
                    </option>
                  ),
              )}
            </select>
            <div className="row">
              {chosen.map((key) => (
                <button
                  key={key}
                  type="button"
                  aria-label={`Remove ${labels.get(key) ?? key}`}
                  onClick={() => {
                    onChange(chosen.filter((other) => other !== key));
                    document.getElementById(control.id)?.focus();
                  }}
                >
                  {labels.get(key) ?? key} ×
                </button>
              ))}
            </div>
          </>
        );
      }}
    </Field>
  );
}
