# always_run: a commit that only deletes a file can break a record, and pre-commit
# would skip it. verbose: pre-commit hides a passing hook's warnings otherwise.
- id: needlint
  name: needlint
  description: Check sphinx-needs records against the code they cite. Builds needlint with Go and a C compiler.
  entry: needlint --staged
  language: golang
  pass_filenames: false
  always_run: true
  verbose: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: needlint-system
  name: needlint
  description: Check sphinx-needs records against the code they cite. Uses the needlint on PATH.
  entry: needlint --staged
  language: system
  pass_filenames: false
  always_run: true
  verbose: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
