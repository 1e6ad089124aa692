schema_version: 1
id: vitest
name: Vitest
description: Vitest, a test script and a first test, which is run.
applies_to:
  [
    web-fullstack,
    spa-static,
    marketing-landing,
    node-api,
    node-cli,
    browser-extension,
    discord-bot,
    slack-bot,
  ]
