schema_version: 1
id: pre-commit
name: Pre-commit hook
description: Runs the gates before each commit.
applies_to: '*'
