schema_version: 1
id: agent-lints
name: Lints for agents
description: ESLint rules whose messages say how to fix the fault.
applies_to:
  [
    web-fullstack,
    spa-static,
    marketing-landing,
    node-api,
    node-cli,
    mobile-expo,
    browser-extension,
    discord-bot,
    slack-bot,
  ]
post_apply_check: test -s eslint.agent.config.mjs
