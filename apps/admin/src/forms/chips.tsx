import type { ReactNode } from 'react';
import { Field, type FieldProps } from './field.js';
import type { Choice } from './inputs.js';

/** A list of values that are picked one at a time, for when there are too many for checkboxes. */
export function Chips({ choices, ...props }: FieldProps & { choices: Choice[] }): ReactNode {
  const labels = new Map(choices);
  return (
    <Field {...props}>
      {({ value, onChange, ...control }) => {
        const chosen = (value || []) as string[];
        return (
          <>
            <select
              {...control}
              value=""
              onChange={({ target }) => onChange([...chosen, target.value])}
            >
              <option value="">Add…</option>
              {choices.map(
                ([key, label]) =>
                  !chosen.includes(key) && (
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
