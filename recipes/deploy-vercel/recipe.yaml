schema_version: 1
id: deploy-vercel
name: Vercel settings
description: Writes vercel.json. It never deploys.
applies_to: [web-fullstack, spa-static, marketing-landing, node-api]
post_apply_check: test -s vercel.json || test -s vercel.ts
