import { linkTo, type Tab } from './address.ts';
import { addressOf, type Placed } from './steps.ts';

export function StepLink({ placed, tab }: { placed: Placed; tab?: Tab }) {
  return (
    <a href={linkTo(addressOf(placed), tab)}>
      Step {placed.step.step}: {placed.step.name}
    </a>
  );
}
