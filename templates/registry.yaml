schema_version: 1
templates:
  - id: next-saas-starter
    platform: web-fullstack
    name: Next.js SaaS Starter
    giget: gh:nextjs/saas-starter
    default: true
    notes: Needs Postgres and a Stripe account.

  - id: vite-shadcn
    platform: spa-static
    name: Vite, React and shadcn/ui
    giget: gh:shadcn-ui/ui/templates/vite-app
    default: true

  - id: astroship
    platform: marketing-landing
    name: Astroship
    giget: gh:surjithctly/astroship
    default: true

  - id: hono-openapi
    platform: node-api
    name: Hono with OpenAPI
    giget: gh:w3cj/hono-open-api-starter
    default: true

  - id: fastapi-ai-prod
    platform: python-api
    name: FastAPI AI Production Template
    giget: gh:wahyudesu/Fastapi-AI-Production-Template
    default: true

  - id: node-cli-starter
    platform: node-cli
    name: Node command, no dependencies
    giget: ./templates/starters/node-cli
    default: true
    notes: Works offline. Test it with npm test.

  - id: citty-playground
    platform: node-cli
    name: citty playground
    giget: gh:unjs/citty/playground
    default: false
    notes: Does not install outside its monorepo.

  - id: python-cli-starter
    platform: python-cli
    name: Python command, no dependencies
    giget: ./templates/starters/python-cli
    default: true
    notes: Works offline. Test it with python3 -m unittest.

  - id: uvinit
    platform: python-cli
    name: uvinit
    giget: gh:jlevy/uvinit
    default: false
    notes: A project generator, not a starter.

  - id: expo-obytes
    platform: mobile-expo
    name: Obytes Expo starter
    giget: gh:obytes/react-native-template-obytes
    default: true

  - id: wxt-extension
    platform: browser-extension
    name: WXT browser extension
    giget: gh:poweroutlet2/browser-extension-starter
    default: true

  - id: discord-bot-ts
    platform: discord-bot
    name: Discord bot in TypeScript
    giget: gh:KevinNovak/Discord-Bot-TypeScript-Template
    default: true

  - id: slack-bolt-ts
    platform: slack-bot
    name: Slack Bolt in TypeScript
    giget: gh:slack-samples/bolt-ts-starter-template
    default: true
