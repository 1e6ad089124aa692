import { applyRecipe } from '../../src/scaffold/apply-recipe.ts';
import { resolveRecipes } from '../../src/scaffold/recipes.ts';

/** The files of a project's own recipe. `more` is YAML. */
export function recipeFiles(id, script = 'true', more = '') {
  const appliesTo = more.includes('applies_to') ? '' : 'applies_to: "*"\n';
  return {
    [`recipes/${id}/recipe.yaml`]: `schema_version: 1\nid: ${id}\nname: The ${id} recipe\n${appliesTo}${more}\n`,
    [`recipes/${id}/apply.sh`]: `${script}\n`,
  };
}

/** A project's own registry. */
export function registryFile(...entries) {
  const lines = entries.map(
    (entry) => `  - ${JSON.stringify({ name: 'Mine', giget: './starter', ...entry })}\n`,
  );
  return { 'templates/registry.yaml': `schema_version: 1\ntemplates:\n${lines.join('')}` };
}

export function apply(project, id, options = {}) {
  const recipe = resolveRecipes(project.root, id).at(-1);
  const signal = new AbortController().signal;
  return applyRecipe(recipe, { cwd: project.root, timeoutMs: 300_000, signal, ...options });
}
