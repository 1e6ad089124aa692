// These commands are only read. None of them runs.
import { describe, expect, test } from 'vitest';
import { provesSomething } from '../../src/verify/check.ts';
import { scratchFolder } from '../support/repository.ts';
import { read } from './bench.ts';

const { root } = scratchFolder({
  'package.json': {
    scripts: {
      test: 'vitest',
      build: 'rm -rf dist && tsc && vite build',
      app: 'npm run inner',
      inner: 'cross-env PORT=3000 next dev',
      both: 'concurrently -n a,b "npm:inner" "tsc"',
      all: 'run-p build inner',
      loop: 'npm run loop',
      fresh: 'prisma migrate reset --force',
      ship: 'npm run build',
      postship: 'gh-pages -d dist',
      start: 'node dist/cli.js',
      'dev:types': 'tsc --noEmit',
      unit: 'jest',
    },
  },
  'web/package.json': { scripts: { ui: 'vite --port 5173', app: 'tsc', start: 'node dist/index.js' } },
  'app.py': 'app.run(port=8000)\n',
  'main.py': 'print("hello")\n',
});
const lines = (text) => text.trim().split(/\n\s*/);
const modes = (fence, label) => read(fence, { root, label }).map(({ mode }) => mode);

const SKIPPED = {
  'never ends': `
    npm run dev
    pnpm dev
    yarn run serve
    bun run dev:api
    PORT=1 npm run --silent preview
    npm run test:watch
    npm run unit -- --watchAll
    npm run app
    npm run both
    npm run all
    cd web && npm run ui
    cd /Users/someone/proj/web && yarn ui
    (cd web && npm start)
    npm --prefix web run ui
    npm run ui -w web
    pnpm -C web ui
    pnpm --filter @shop/api dev
    yarn workspace web ui
    yarn vite
    npx -y vite@latest preview
    ./node_modules/.bin/next start
    npx tsc -w
    npx turbo run dev
    npm run dev 2>&1 | tee log
    bash -c 'npm run dev'
    timeout 1h npm run dev
    docker compose -f dev.yml up --build
    docker-compose up
    docker run --rm -p 80:80 shop
    docker compose logs -f api
    uv run streamlit run app.py
    python -m uvicorn main:app --reload
    python3 -m http.server 8000
    python manage.py runserver
    poetry run flask --app shop run
    python app.py
    node server.js
    ./gradlew :api:bootRun
    mvn spring-boot:run
    bundle exec rails s
    php artisan serve
    go run ./cmd/server
    make dev
    tail -f log`,
  wipes: `
    npx supabase db reset
    npx prisma migrate reset --force
    npx prisma db push --force-reset
    php artisan migrate:fresh --seed
    docker compose exec -T app php artisan migrate:fresh
    bin/rails db:drop
    npm run db:reset
    npm run fresh
    python manage.py flush --noinput
    psql -c "DROP TABLE users"
    docker compose down -v
    cp .env.example .env
    cp web/.env.sample web/.env.local
    cat .env.example > .env
    git reset --hard HEAD
    git clean -fdx
    git stash
    rm -rf data/
    rm -f prisma/dev.db
    for db in a b; do dropdb $db; done`,
  publishes: `
    git push origin main
    git -C web commit -m x
    npm publish
    npm run deploy
    npm run ship
    npx vercel --prod
    firebase deploy --only hosting
    npx wrangler pages deploy dist
    docker push shop:latest
    terraform apply -auto-approve
    gh release create v1
    ./scripts/deploy.sh
    make deploy
    git push &`,
  'did not start': 'pkill -f vite\nkillall node\nkill $(lsof -ti:3000)\nlsof -ti:3000 | xargs kill -9',
  sudo: 'sudo apt-get install jq\necho x | sudo tee /etc/x',
  'a person': 'open http://localhost:3000\ngh auth login',
  placeholder: `
    curl -H "Authorization: Bearer <TOKEN>" localhost
    node cli.js <file> --json
    node cli.js <파일 경로>
    export KEY=<your-key>
    node cli.js /path/to/file
    node cli.js ...`,
  PowerShell: `
    Get-ChildItem src | Select-String x
    $env:CI = "1"
    .\\gradlew.bat test
    if (Test-Path x) { exit 1 }`,
  'prose|not valid': `
    AC1: pytest → exit 0
    npm test -> all green
    npm test (all green)
    All tests pass
    1. npm test
    - npm test
    테스트가 통과한다
    fi`,
};

describe.each(Object.entries(SKIPPED))('skipped: %s', (reason, commands) => {
  test.each(lines(commands))('%s', (command) => {
    expect(read(command, { root })).toMatchObject([
      { command, mode: 'skipped', reason: expect.stringMatching(reason) },
    ]);
  });
});

test.each(
  lines(`
    npm test
    npm run build
    npm run loop
    npm run dev:types
    npm run dev -- --help
    npm start
    npm run release:check
    npm run unit -- --watchAll=false
    npm run unit -- --watch=false
    npm install serve
    pnpm add -D vite
    yarn up vite
    cd web && npm run app
    npx vite build
    npx vite --version
    npx vitest run tests/server.test.ts
    npx eslint src/server.ts
    node --check server.js
    node --test server.js
    python main.py
    python -m py_compile app.py
    pytest -k "deploy or reset" tests/test_server.py
    python -c "from app import x; assert x < 3 and x > 1"
    go test ./...
    ./gradlew test --tests '*bootRun*'
    make test
    npm run unit -- -t "the --watch flag"
    node scripts/release.js --check
    docker compose up -d --wait
    docker compose config
    docker run --rm shop pytest
    timeout 60 npm test
    timeout 5 npm run dev
    npm publish --dry-run
    npx prisma migrate deploy
    npx prisma validate
    terraform validate
    bash -n scripts/deploy.sh
    test -x scripts/deploy.sh
    git diff --exit-code
    git check-ignore .env
    git stash list
    rm -rf dist .next && npm run build
    rm -f /tmp/x.db && node cli.js
    grep -q "npm run dev" README.md
    grep -q "<TOKEN>" README.md
    ! grep -rn "sudo" scripts
    test -f .env || cp .env.example .env.test
    sort <in 2>err
    diff <(sort a) <(sort b)
    [[ a < b && c > d ]]
    (( 1 <2 && 3> 2 ))
    curl -s localhost:3000 | grep ok
    NODE_ENV=test node cli.js "a → b" 한글
    Rscript test.R
    command -v vite
    .venv/bin/python -m pytest`),
)('required, and proof: %s', (command) => {
  const checks = read(command, { root });
  expect(checks).toMatchObject([{ command, mode: 'required' }]);
  expect(checks[0].leftOut).toBeUndefined();
  expect(provesSomething(checks)).toBe(true);
});

test.each(
  lines(`
    grep -rn TODO src/
    cd web && rg TODO
    git grep -c TODO
    npx tsc | grep src/cart
    grep -r TODO src | grep -v test | wc -l
    git diff --name-only | grep schema
    npm run lint || true
    npm run lint || :
    grep -r TODO src || echo "none found"
    if grep -q x f; then echo found; fi
    node cli.js bad; echo "exit=$?"
    kill %1
    rm -rf /tmp/out`),
)('advisory: %s', (command) => {
  expect(read(command, { root })).toMatchObject([{ command, mode: 'advisory', reason: expect.any(String) }]);
});

test('lines that only set things up prove nothing', () => {
  const checks = read(
    'set -e\ncd web\nexport A=1\nB=$(pwd)\nsource .venv/bin/activate\nf() { npm test; }\nnpm run dev &\nsleep 1\necho done\nexit 0',
    { root },
  );
  expect(new Set(checks.map(({ mode }) => mode))).toEqual(new Set(['required']));
  expect(provesSomething(checks)).toBe(false);
});

test.each([
  ['cd web\nnpm run ui\nnpm run app', 'required skipped required'],
  ['cd api && pytest\ncd web && npm run ui', 'required skipped'],
  ['(cd web && npm run app)\nnpm run app', 'required skipped'],
  ['npm run dev\ncurl $BASE/health\ncurl https://example.invalid', 'skipped skipped required'],
  ['npm run dev\nnpm run dev &\ncurl localhost:3000', 'skipped required required'],
  ['timeout 5 npm run dev\ncurl localhost:3000', 'required skipped'],
  ['docker compose up\ndocker compose exec api pytest', 'skipped skipped'],
  ['docker compose up -d\ncurl localhost', 'required required'],
  ['npm run dev &\npkill vite\nwait', 'required skipped skipped'],
  ['npm run dev &\nkill $!\nwait $!', 'required advisory advisory'],
  ['TOKEN=<yours>\nnode cli.js "$TOKEN"\nTOKEN=x\nnode cli.js $TOKEN', 'skipped skipped required required'],
  ['ship() {\n  git push\n}\nship\nnpm test', 'skipped skipped required'],
  ['for f in <FILES>; do\n  test -f $f\ndone\nnpm test', 'skipped required'],
  ['curl <URL> \\\n  --fail\nnpm test', 'skipped required'],
  ['cat <<E\nnever closed\nnpm test', 'skipped'],
])('one line bears on the next: %j', (fence, expected) => {
  expect(modes(fence).join(' ')).toBe(expected);
});

test('only the harmful link of a chain is left out', () => {
  expect(read('npm run build && npm run deploy', { root })).toMatchObject([
    {
      mode: 'required',
      leftOut: ['npm run deploy'],
      reason: expect.stringContaining('`npm run deploy` is left out'),
    },
  ]);
});

test('in a fence that is not marked as bash, only what is plainly a command counts', () => {
  expect(modes('npm test\nall green\nsrc/index.ts\n├── a\n{"a": 1}', '').join(' ')).toBe(
    'required skipped skipped skipped skipped',
  );
  expect(modes('npm test\nif ($LASTEXITCODE) {\n  exit 1\n}', 'powershell')).toEqual(['required', 'skipped']);
});
