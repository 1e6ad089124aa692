import { expect, test } from 'vitest';
import { findingsOf, lines, project } from './findings.ts';

function shop(code, top = 'src/shop') {
  const layers = [
    { name: 'web', paths: [`${top}/web`], canImport: ['core'] },
    { name: 'core', paths: [`${top}/core`], canImport: [], forbid: ['requests', 'os.path'] },
  ];
  const empty = ['__init__', 'web/__init__', 'web/views', 'core/__init__', 'core/money', 'core/web'];
  const files = Object.fromEntries(empty.map((name) => [`${top}/${name}.py`, '']));
  return project({ ...files, [`${top}/core/cart.py`]: code }, { layers });
}
const brief = (findings) => findings.map((text) => text.replace(/^.*?:| error \S+/g, ''));

test.each(['src/shop', 'shop', 'services/api/shop'])('every form of import is seen in %s', async (top) => {
  const code = lines(
    'import json, shop.web.views as v',
    'from shop.web import (',
    '    views,  # not the end )',
    ')',
    'from ..web.views import a, b',
    'from .. import web',
    'from shop \\',
    '    import web',
    'if TYPE_CHECKING: from shop.web import *',
    'def late():',
    '    x = 1; import shop.web',
    '    return importlib.import_module("shop.web.views")',
  );
  const [views, web] = [`${top}/web/views.py`, `${top}/web/__init__.py`];
  expect(brief(await findingsOf(shop(code, top)))).toEqual(
    [
      [1, views],
      [2, views],
      [5, views],
      [6, web],
      [7, web],
      [9, web],
      [11, web],
      [12, views],
    ].map((pair) => pair.join(' ')),
  );
});

test('nothing is taken from comments, strings or docstrings, and own modules are fine', async () => {
  const code = lines(
    '"""Usage, with a \\""" inside:',
    'import shop.web',
    '"""',
    '# import requests',
    "text = r'''",
    'from shop.web import views',
    "'''",
    'tip = "; import requests" + \'#\'',
    'important = import_data("requests")',
    'from . import money, web',
    'from .web import x',
    'import requests_cache, web',
  );
  expect(await findingsOf(shop(code))).toEqual([]);
});

test('a forbidden package covers its modules', async () => {
  const code = lines("quote = '#\"'", 'from requests.auth import A, B', 'from os import path', 'import os');
  expect(brief(await findingsOf(shop(code)))).toEqual(['2 requests', '3 os.path']);
});
