name: needlint
description: Check that sphinx-needs records stay true to the code they cite.
branding:
  icon: check-square
  color: green

inputs:
  base:
    description: >-
      What to compare HEAD with. `auto` takes the base of the pull request, merge group or push,
      `none` checks the whole project, and anything else is a branch, tag or commit id.
    default: auto
  fail-on:
    description: The least severity that fails the step, one of error, warning, note and never.
    default: error
  sarif-file:
    description: Where to write the SARIF report of the whole project, relative to working-directory.
    default: needlint.sarif
  working-directory:
    description: The folder to run in, when the repository is not checked out at the top of the workspace.
    default: .
  args:
    description: Further arguments for needlint, one a line.
    default: ""
  binary:
    description: An installed needlint to use. When empty, the action builds its own version.
    default: ""
  cache:
    description: Whether to keep the action's build in the Actions cache, true or false.
    default: "true"

outputs:
  base:
    description: The commit that HEAD was compared with, or empty when the whole project was checked.
    value: ${{ steps.check.outputs.base }}
  sarif-file:
    description: The absolute path of the SARIF report, or empty when needlint could not run.
    value: ${{ steps.check.outputs.sarif-file }}
  exit-code:
    description: 0 when nothing reaches fail-on, 1 for findings, 2 when needlint could not run.
    value: ${{ steps.check.outputs.exit-code }}

runs:
  using: composite
  steps:
    - id: build
      if: inputs.binary == ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/build.sh" locate >>"$GITHUB_OUTPUT"

    - id: restore
      if: inputs.binary == '' && inputs.cache == 'true'
      uses: actions/cache/restore@v6
      with:
        key: ${{ steps.build.outputs.key }}
        path: ${{ steps.build.outputs.path }}

    # setup-go changes the Go of the job's later steps, so it runs only where there is none.
    - id: go
      if: inputs.binary == ''
      shell: bash
      env:
        NEEDLINT_BUILD: ${{ steps.build.outputs.path }}
      run: |
        if ! "$NEEDLINT_BUILD" --version >/dev/null 2>&1 && ! command -v go >/dev/null; then
          echo "missing=true" >>"$GITHUB_OUTPUT"
        fi

    - if: steps.go.outputs.missing == 'true'
      uses: actions/setup-go@v7
      with:
        go-version: stable
        cache: false

    - id: check
      shell: bash
      env:
        NEEDLINT_BASE: ${{ inputs.base }}
        NEEDLINT_FAIL_ON: ${{ inputs.fail-on }}
        NEEDLINT_SARIF_FILE: ${{ inputs.sarif-file }}
        NEEDLINT_DIRECTORY: ${{ inputs.working-directory }}
        NEEDLINT_ARGS: ${{ inputs.args }}
        NEEDLINT_BINARY: ${{ inputs.binary }}
        NEEDLINT_BUILD: ${{ steps.build.outputs.path }}
        EVENT_PULL_REQUEST_BASE: ${{ github.event.pull_request.base.sha }}
        EVENT_PULL_REQUEST_HEAD: ${{ github.event.pull_request.head.sha }}
        EVENT_MERGE_GROUP_BASE: ${{ github.event.merge_group.base_sha }}
        EVENT_BEFORE: ${{ github.event.before }}
        EVENT_DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: bash "$GITHUB_ACTION_PATH/action/check.sh"

    # actions/cache itself saves only after a job that passed, and findings fail the job.
    - if: ${{ !cancelled() && inputs.cache == 'true' && steps.check.outputs.built == 'true' && steps.restore.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v6
      with:
        key: ${{ steps.build.outputs.key }}
        path: ${{ steps.build.outputs.path }}
