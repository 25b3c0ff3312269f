#!/usr/bin/env bash
# The GitHub action: builds needlint, finds the base of the change, and reports.
# action.yml passes its inputs as NEEDLINT_* and the event's fields as EVENT_*.
set -euo pipefail
export GIT_TERMINAL_PROMPT=0

base=   # stays empty when the whole project is to be checked
merged= # a commit of the default branch that a push took in

# Escaped, so that a branch name or an input cannot start a workflow command.
annotate() {
  local message=${2//%/%25}
  message=${message//$'\r'/%0D}
  printf '::%s title=needlint::%s\n' "$1" "${message//$'\n'/%0A}"
}

output() {
  # What follows a line break would be read as a further output.
  if [[ $2 == *[$'\r\n']* ]]; then fail "The output '$1' cannot hold '$2', which has a line break."; fi
  printf '%s=%s\n' "$1" "$2" >>"${GITHUB_OUTPUT:-/dev/null}"
}

fail() {
  annotate error "$1"
  output exit-code 2
  exit 2
}

is_shallow() { [ "$(git rev-parse --is-shallow-repository)" = true ]; }

commit_id() { git rev-parse --verify --quiet --end-of-options "$1^{commit}"; }

fetch() {
  local depth=$1
  shift
  git fetch --quiet --no-tags --no-recurse-submodules ${depth:+"$depth"} --end-of-options origin "$@" >&2
}

# Prints the id of a commit or of a ref on the remote, which it fetches if need be.
obtain() {
  local depth=
  if [[ $1 =~ ^[0-9a-f]{40,64}$ ]] && commit_id "$1"; then return; fi
  # In a fetch, a colon would name a local ref to overwrite.
  git check-ref-format --allow-onelevel "refs/$1" || return
  # A depth would make a complete clone shallow.
  if is_shallow; then depth=--depth=1; fi
  fetch "$depth" "$1" && commit_id FETCH_HEAD
}

# Prints where HEAD parted from a commit, deepening a shallow clone until it shows.
fork_point() {
  local other depth found
  other=$(obtain "$1") || return
  for depth in --deepen=32 --deepen=512 --unshallow; do
    is_shallow || break
    # Where the history since is cut off, a later common commit may lie behind the cut.
    if found=$(git merge-base "$other" HEAD) && [ -z "$(git rev-list --max-parents=0 "$other" HEAD "^$found")" ]; then break; fi
    # The remote lacks HEAD when an earlier step made a commit.
    fetch "$depth" "$other" "$head" || fetch "$depth" "$other" || break
  done
  git merge-base "$other" HEAD
}

no_base() {
  base=
  annotate warning "$1, so the whole project is checked. To give needlint the history, check out with 'fetch-depth: 0'."
}

find_pull_request_base() {
  local parents
  # Read from the commit itself, since a shallow clone hides its parents.
  parents=$(git cat-file commit HEAD | sed -n -e '1,/^$/s/^parent //p')
  if [ -n "${EVENT_PULL_REQUEST_HEAD:-}" ] && [ "${parents#*$'\n'}" = "$EVENT_PULL_REQUEST_HEAD" ] && [[ $parents == *$'\n'* ]]; then
    # GitHub's test merge. Its first parent may be newer than the event's base.
    base=$(obtain "${parents%%$'\n'*}") || no_base "The base of the pull request cannot be fetched"
  else
    base=$(fork_point "${EVENT_PULL_REQUEST_BASE:-refs/heads/$GITHUB_BASE_REF}") || no_base "The base of the pull request cannot be found"
  fi
  if [ "$base" = "$head" ] || { [ "${GITHUB_EVENT_NAME:-}" = pull_request_target ] && [ "$head" = "${GITHUB_SHA:-}" ]; }; then
    fail "The checkout holds no commit of the pull request. Run on 'pull_request', or set 'base: none' to check this checkout as it is."
  fi
}

find_merged() {
  merged=$(fork_point "$1") || merged=
  if [ "$merged" = "$head" ] || git merge-base --is-ancestor "${merged:-$base}" "$base"; then merged=; fi
}

find_push_base() {
  local before=${EVENT_BEFORE:-} default=refs/heads/${EVENT_DEFAULT_BRANCH:-}
  # A tag names a state, not a change.
  if [[ ${GITHUB_REF:-} == refs/tags/* ]]; then return; fi
  # The id is all zeros on a branch's first push.
  if [[ $before == *[!0]* ]]; then
    base=$(fork_point "$before") || base=
    if [ "$base" = "$before" ]; then
      if [ "${GITHUB_REF:-}" != "$default" ]; then find_merged "$default"; fi
      return
    fi
  fi
  # After a rebase, the old tip's fork point would blame the branch for all that
  # the default branch gained meanwhile.
  if [ "${GITHUB_REF:-}" != "$default" ]; then
    base=$(fork_point "$default") || no_base "The branch has no known commit in common with the default branch"
  elif [ -z "$base" ] && [[ $before == *[!0]* ]]; then
    no_base "The commit before this push cannot be found"
  fi
}

find_event_base() {
  if [ -n "${EVENT_PULL_REQUEST_BASE:-}${GITHUB_BASE_REF:-}" ]; then
    find_pull_request_base
  elif [ -n "${EVENT_MERGE_GROUP_BASE:-}" ]; then
    base=$(obtain "$EVENT_MERGE_GROUP_BASE") || no_base "The base of the merge group cannot be fetched"
  elif [ "${GITHUB_EVENT_NAME:-}" = push ]; then
    find_push_base
  fi
}

find_base() {
  case ${NEEDLINT_BASE:-auto} in
  none) ;;
  auto) find_event_base ;;
  *)
    base=$(fork_point "$(commit_id "$NEEDLINT_BASE" || printf %s "${NEEDLINT_BASE#origin/}")") ||
      fail "The base '$NEEDLINT_BASE' is no branch, tag or commit that shares history with HEAD. Correct it, or check out with 'fetch-depth: 0'."
    if [ "$base" = "$head" ]; then
      echo "The named base already holds HEAD, so the event decides what is checked."
      base=
      find_event_base
    fi
    ;;
  esac
  # With no commit of its own to check, a comparison would pass on nothing.
  if [ "$base" = "$head" ]; then base=; fi
}

# Prints the argument of --diff.
change() {
  if [ -z "$merged" ]; then
    echo "$base..$head"
    return
  fi
  # A commit that no ref names gives the push both of its parents.
  GIT_AUTHOR_NAME=needlint GIT_AUTHOR_EMAIL='' GIT_COMMITTER_NAME=needlint GIT_COMMITTER_EMAIL='' \
    git commit-tree --no-gpg-sign -m push -p "$base" -p "$merged" "$head^{tree}" | sed 's/$/^!/'
}

build() {
  { command -v go && command -v "${CC:-$(go env CC)}"; } >/dev/null ||
    fail "Building needlint needs Go and a C compiler. Install them, or name an installed needlint in the input 'binary'."
  bash "$GITHUB_ACTION_PATH/action/build.sh" make "$1" || fail "needlint did not build; the log above says why."
  output built true
}

scratch=$(mktemp -d "${RUNNER_TEMP:-${TMPDIR:-/tmp}}/needlint.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

needlint=${NEEDLINT_BINARY:-}
if [ -z "$needlint" ]; then
  needlint=${NEEDLINT_BUILD:-$scratch/needlint}
  "$needlint" --version >/dev/null 2>&1 || build "$needlint"
elif [[ $needlint == */* && $needlint != /* && $needlint != ?:* ]]; then
  needlint=$PWD/$needlint
fi
command -v "$needlint" >/dev/null || fail "The input 'binary' names '$needlint', which is no program."

cd -- "${NEEDLINT_DIRECTORY:-.}" 2>/dev/null || fail "The working-directory '$NEEDLINT_DIRECTORY' does not exist."
head=$(commit_id HEAD) || fail "'$PWD' is no git checkout. Put actions/checkout before this step."
find_base
output base "$base"

arguments=(--fail-on "${NEEDLINT_FAIL_ON:-error}")
while IFS= read -r argument; do
  if [ -n "$argument" ]; then arguments+=("$argument"); fi
done <<<"${NEEDLINT_ARGS:-}"

check() {
  status=0
  "$needlint" "$@" "${arguments[@]}" || status=$?
}

report=(--format github --format "markdown=$scratch/summary.md")
if [ -n "$base" ]; then
  echo "Checking the changes since $base${merged:+, less what they took in from $merged}."
  # Code scanning closes each alert that an upload lacks, so the SARIF report is never of a change alone.
  check --format "sarif=$scratch/report.sarif" >/dev/null 2>"$scratch/errors"
  if [ "$status" -gt 1 ]; then cat "$scratch/errors" >&2; else check "${report[@]}" --diff "$(change)"; fi
else
  echo "Checking the whole project."
  check "${report[@]}" --format "sarif=$scratch/report.sarif"
fi
if [ "$status" -gt 1 ]; then fail "needlint could not run; the log above says why."; fi
cat "$scratch/summary.md" >>"${GITHUB_STEP_SUMMARY:-/dev/null}"

sarif=${NEEDLINT_SARIF_FILE:-needlint.sarif}
case $sarif in
/* | ?:*) ;;
*)
  # A pull request may have put a symlink anywhere on this path.
  step=$sarif
  while [ "$step" != . ]; do
    if [ -L "$step" ]; then fail "The sarif-file '$sarif' leads through the symlink '$step'. Name another path."; fi
    step=$(dirname -- "$step")
  done
  # Git Bash has its own spelling of paths, which other actions cannot read.
  sarif=$(pwd -W 2>/dev/null || pwd)/$sarif
  ;;
esac
{ mkdir -p "$(dirname "$sarif")" && cat "$scratch/report.sarif" >"$sarif"; } 2>/dev/null || fail "The sarif-file '$sarif' cannot be written."
output sarif-file "$sarif"
output exit-code "$status"
exit "$status"
