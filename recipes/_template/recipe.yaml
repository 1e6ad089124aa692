schema_version: 1
id: _template
name: _template
description: Adds an .editorconfig.
# Platforms, as `phasewright templates` lists them, or "*" for any.
applies_to: '*'
# Recipes to apply before this one.
depends_on: []
# Must succeed afterwards, or the recipe's changes are undone.
post_apply_check: test -s .editorconfig
