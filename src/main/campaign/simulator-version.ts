import { version } from '../../../package.json';

/** A hash of the sources that decide a verdict, which the build puts in. */
declare const SIMULATOR_DIGEST: string | undefined;

/** Two builds with one release number may still simulate differently, and their results must not meet. */
export const SIMULATOR_VERSION = `${version}+${typeof SIMULATOR_DIGEST === 'string' ? SIMULATOR_DIGEST : 'unbuilt'}`;
