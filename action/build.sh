#!/usr/bin/env bash
# The action's own build of needlint.
#   build.sh locate      prints the outputs `key` and `path`, under which the build is cached
#   build.sh make PATH   builds it
set -euo pipefail
cd "$GITHUB_ACTION_PATH"

sources() {
  find go.mod go.sum ./*/ \( -name testdata -o -name '*_test.go' -o -path './docs*' \) -prune -o -type f -print0 | LC_ALL=C sort -z
}

# Prints all that a build depends on: its source, and the system that it links against.
ingredients() {
  uname -sm
  printenv ImageOS || true
  getconf GNU_LIBC_VERSION 2>/dev/null || true
  sources
  sources | xargs -0 git hash-object --no-filters --
}

case $1 in
locate)
  key=needlint-$(ingredients | git hash-object --stdin)
  suffix=
  if [ "${RUNNER_OS:-}" = Windows ]; then suffix=.exe; fi
  printf 'key=%s\npath=%s\n' "$key" "$RUNNER_TEMP/$key/needlint$suffix"
  ;;
make)
  rm -f "$2"
  # The job's own Go settings are meant for its code, not for ours.
  CGO_ENABLED=1 GOFLAGS='' GOOS='' GOARCH='' GOWORK=off GOTOOLCHAIN=auto go build -buildvcs=false -o "$2" ./cmd/needlint
  ;;
esac
