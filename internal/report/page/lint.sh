#!/bin/sh
# Type-checks and lints the HTML report's script. The tools go under .ci/tools,
# which git and the go command both pass over.
set -eu
cd "$(dirname "$0")"
tools="$(cd ../../.. && pwd)/.ci/tools/page"
mkdir -p "$tools"
npm install --prefix "$tools" --save-exact --ignore-scripts --no-audit --no-fund --loglevel error \
  typescript@7.1.2 eslint@10.17.0 @eslint/js@10.0.1 globals@17.15.0
"$tools/node_modules/.bin/tsc" --project .
NODE_PATH="$tools/node_modules" "$tools/node_modules/.bin/eslint" --max-warnings 0 .
