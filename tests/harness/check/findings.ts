import { loadConfig } from '../../../src/config/load.ts';
import { checkRepository } from '../../../src/harness/check/check.ts';
import { repository } from '../../support/repository.ts';

/** A repository with a guide for agents, so that a test sees only the findings that it provokes. */
export const project = (files = {}, config = {}) =>
  repository({ 'AGENTS.md': '# Map\n', 'phasewright.config.json': config, ...files });

/** Each finding as `file:line tier rule subject`. */
export async function findingsOf({ root }, options = {}) {
  const { findings } = await checkRepository(root, loadConfig(root), options);
  return findings.map(({ file, line, tier, rule, subject }) => `${file}:${line} ${tier} ${rule} ${subject}`);
}

export const lines = (...texts) => `${texts.join('\n')}\n`;

export const LAYERS = [
  { name: 'ui', paths: ['src/ui/**'], canImport: ['core'] },
  { name: 'core', paths: ['src/core/**'], canImport: [], forbid: ['pg', 'fs', '@aws-sdk/*'] },
];
