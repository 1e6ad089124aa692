import { openRepository } from '../../git/repository.ts';
import { newRecipe } from '../../scaffold/new-recipe.ts';
import { EXIT } from '../exit-codes.ts';
import { print } from '../output.ts';

export function recipeNew(id: string): number {
  for (const file of newRecipe(openRepository(process.cwd()).root, id)) print(`wrote ${file}`);
  print(`Edit them, then try it with: phasewright recipe apply ${id}`);
  return EXIT.done;
}
