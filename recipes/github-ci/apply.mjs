import fs from 'node:fs';
import { stringify } from 'yaml';
import { gates } from '../_shared/gates.mjs';
import { create, read, warn } from '../_shared/project.mjs';
import { phasewrightSteps, setupSteps } from './setup-steps.mjs';

const FOLDER = '.github/workflows';
const AUDIT = `${FOLDER}/audit.yml`;

const commands = gates();
const workflows = fs.existsSync(FOLDER) ? fs.readdirSync(FOLDER).filter((name) => /\.ya?ml$/.test(name)) : [];
const runsEveryGate = (name) => commands.every((command) => read(`${FOLDER}/${name}`).includes(command));
const existing = workflows.find((name) => /^(ci|gates|tests?)\./.test(name) || runsEveryGate(name));

if (existing) console.log(`${FOLDER}/${existing} is this project's CI: left as it is.`);
else {
  const usesPhasewright = commands.some((command) => /\bphasewright\b/.test(command));
  const steps = [...(usesPhasewright ? phasewrightSteps() : []), ...commands.map((run) => ({ run }))];
  create(`${FOLDER}/ci.yml`, workflow('gates', { push: {}, pull_request: {} }, steps));
  const inner = new Set(commands.flatMap((command) => /^cd (.+?) &&/.exec(command)?.[1] ?? []));
  if (inner.size > 0) {
    warn(
      `${FOLDER}/ci.yml installs only what the repository's root declares. ` +
        `Add steps for what else the gates need in ${[...inner].join(', ')}.`,
    );
  }
}

const weekly = { schedule: [{ cron: '17 6 * * 1' }], workflow_dispatch: {} };
create(AUDIT, workflow('audit', weekly, [...phasewrightSteps(), { run: 'npx phasewright audit' }]));

function workflow(name, on, steps) {
  const job = { 'runs-on': 'ubuntu-latest', 'timeout-minutes': 30, steps: [...setupSteps(), ...steps] };
  return stringify({ name, on, permissions: { contents: 'read' }, jobs: { [name]: job } }, { lineWidth: 0 });
}
