import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { post } from '../api/request.js';
import { counted } from '../format/format.js';
import { Field } from '../forms/field.js';
import { LeaveGuard } from '../forms/leave-guard.js';
import { Card } from '../layout/page.js';
import type { Draft } from './draft.js';
import { Picture } from './picture.js';

export function PicturesInput(): ReactNode {
  const { getValues, setValue, clearErrors } = useFormContext<Draft>();
  const images = useWatch<Draft, 'images'>({ name: 'images' });
  const [waiting, setWaiting] = useState(0);
  const [refusals, setRefusals] = useState<string[]>([]);
  const input = useRef<HTMLInputElement>(null);
  // The form is not sent while this is invalid.
  useEffect(
    () => input.current?.setCustomValidity(waiting ? 'Wait for the upload, then save.' : ''),
    [waiting],
  );

  function change(urls: string[]): void {
    setValue('images', [...new Set(urls)], { shouldDirty: true });
  }

  async function upload(files: File[]): Promise<void> {
    setRefusals([]);
    setWaiting((count) => count + files.length);
    for (const file of files) {
      await post<{ url: string }>('/_pannier/pictures', file).then(
        ({ url }) => change([...getValues('images'), url]),
        ({ message }: Error) => setRefusals((others) => [...others, `${file.name}: ${message}`]),
      );
      setWaiting((count) => count - 1);
    }
    clearErrors('images');
  }

  function move(from: number, to: number): void {
    if (images[to]) change(images.toSpliced(from, 1).toSpliced(to, 0, images[from] as string));
  }

  function remove(url: string): void {
    change(images.filter((other) => other !== url));
    getValues('skus').forEach(
      ({ image }, index) => image === url && setValue(`skus.${index}.image`, null),
    );
    input.current?.focus();
  }

  return (
    <Card title="Pictures">
      <ol className="pictures">
        {[...new Set(images)].map((url, index) => (
          <li key={url}>
            <Picture url={url} width={320} />
            <button
              type="button"
              aria-label={`Move picture ${index + 1} earlier`}
              aria-disabled={index === 0}
              onClick={() => move(index, index - 1)}
            >
              ←
            </button>
            <button
              type="button"
              aria-label={`Move picture ${index + 1} later`}
              aria-disabled={!images[index + 1]}
              onClick={() => move(index, index + 1)}
            >
              →
            </button>
            <button
              type="button"
              aria-label={`Remove picture ${index + 1}`}
              onClick={() => remove(url)}
            >
              ×
            </button>
          </li>
        ))}
      </ol>
      <Field
        source="images"
        label="Add pictures"
        hint={
          waiting
            ? `Uploading ${counted(waiting, 'picture')}…`
            : 'Choose files, or drop them here. The first is the main one.'
        }
      >
        {(control) => (
          <input
            {...control}
            ref={input}
            type="file"
            accept="image/*"
            multiple
            value=""
            onChange={({ target }) => void upload(Array.from(target.files ?? []))}
          />
        )}
      </Field>
      {refusals.length > 0 && (
        <p role="alert" className="alert">
          {refusals.join('\n')}
        </p>
      )}
      {waiting > 0 && <LeaveGuard />}
    </Card>
  );
}
