import type NpmDataLoader from 'dataloader';

export type LoaderClass = typeof NpmDataLoader;

export const LIBRARIES = ['dataloader', '@pannier/loader'] as const;
export type Library = (typeof LIBRARIES)[number];

/** Each process loads one library only, so neither shapes how V8 compiles the other. */
export async function importLibrary(library: Library): Promise<LoaderClass> {
  return ((await import(library)) as { default: LoaderClass }).default;
}
