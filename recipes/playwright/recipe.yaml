schema_version: 1
id: playwright
name: Playwright
description: Browser tests against the dev server, and a first test.
applies_to: [web-fullstack, spa-static, marketing-landing, browser-extension]
