import type { Endpoint } from 'comlink';
import { exposeServices } from './expose.ts';

// The compiler takes the global object for a window's.
exposeServices(globalThis as Endpoint);
