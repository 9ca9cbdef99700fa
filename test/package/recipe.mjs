import { read, root } from './support.mjs';

/** Each block of a page that names a path in its first line, by that path. */
export function recipeFiles(page) {
  const blocks = read(root, page).matchAll(/^```\w+\n(?:\/\/|<!--) (\S+).*?\n(.*?)^```/gms);
  return Object.fromEntries([...blocks].map(([, path, content]) => [path, content]));
}
