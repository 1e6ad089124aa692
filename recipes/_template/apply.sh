#!/usr/bin/env bash
# Runs in the project, with no input. Phasewright commits what it changes, or undoes that where it fails.
#   $PHASEWRIGHT_RECIPE_DIR       this folder, for files to copy
#   $PHASEWRIGHT_PACKAGE_MANAGER  npm, pnpm, yarn or bun
set -euo pipefail

# A second run must change nothing, and an existing set-up is left alone.
if [ -e .editorconfig ]; then
  echo '.editorconfig exists: left as it is.'
  exit 0
fi

cat >.editorconfig <<'END'
root = true

[*]
charset = utf-8
insert_final_newline = true
END
echo 'wrote .editorconfig'
