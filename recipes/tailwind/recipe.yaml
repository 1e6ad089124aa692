schema_version: 1
id: tailwind
name: Tailwind CSS
description: Tailwind 4 through PostCSS, imported in the main stylesheet.
applies_to: [web-fullstack, spa-static, marketing-landing, browser-extension]
post_apply_check: grep -q tailwind package.json
