import { testAgainstOctave } from '../support.ts';

testAgainstOctave(new URL('octave', import.meta.url));
