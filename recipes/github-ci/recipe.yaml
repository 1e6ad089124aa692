schema_version: 1
id: github-ci
name: GitHub Actions
description: Runs the gates on each push, and an audit each week.
applies_to: '*'
post_apply_check: test -s .github/workflows/audit.yml
