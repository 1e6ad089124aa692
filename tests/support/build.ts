// Tests drive the built command, as users do.
export default async function build() {
  await import('../../scripts/build.ts');
}
