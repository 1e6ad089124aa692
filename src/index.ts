export { PhasewrightError } from './system/errors.ts';
