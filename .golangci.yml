version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
    - unparam
  settings:
    # A stage imports only the stages before it. docs/development.md has the picture.
    depguard:
      rules:
        support:
          list-mode: lax
          files: ["${config-path}/internal/support/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support]
        expr:
          list-mode: lax
          files: ["${config-path}/internal/expr/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr]
        need:
          list-mode: lax
          files: ["${config-path}/need/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need]
        code:
          list-mode: lax
          files: ["${config-path}/code/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/code]
        repo:
          list-mode: lax
          files: ["${config-path}/internal/repo/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo]
        catalog:
          list-mode: lax
          files: ["${config-path}/catalog/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog]
        granularity:
          list-mode: lax
          files: ["${config-path}/granularity/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/granularity]
        records:
          list-mode: lax
          files: ["${config-path}/internal/records/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records]
        source:
          list-mode: lax
          files: ["${config-path}/internal/source/**", "!$test", "!**/langtest/**"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/source]
        trace:
          list-mode: lax
          files: ["${config-path}/internal/trace/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace]
        judge:
          list-mode: lax
          files: ["${config-path}/internal/judge/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge]
        checks:
          list-mode: lax
          files: ["${config-path}/checks/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge, needlint/checks]
        sarif:
          list-mode: lax
          files: ["${config-path}/sarif/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge, needlint/checks, needlint/sarif]
        report:
          list-mode: lax
          files: ["${config-path}/internal/report/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge, needlint/checks, needlint/sarif, needlint/internal/report]
        run:
          list-mode: lax
          files: ["${config-path}/internal/run/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge, needlint/checks, needlint/sarif, needlint/internal/report, needlint/internal/run]
        edit:
          list-mode: lax
          files: ["${config-path}/internal/edit/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge, needlint/checks, needlint/sarif, needlint/internal/report, needlint/internal/run, needlint/internal/edit/]
        editor:
          list-mode: lax
          files: ["${config-path}/internal/editor/**", "!$test"]
          deny: [{pkg: needlint/, desc: a stage imports only earlier stages}]
          allow: [needlint/internal/support, needlint/internal/expr, needlint/need, needlint/code, needlint/internal/repo, needlint/catalog, needlint/granularity, needlint/internal/records, needlint/internal/source, needlint/internal/trace, needlint/internal/judge, needlint/checks, needlint/sarif, needlint/internal/report, needlint/internal/run, needlint/internal/edit/, needlint/internal/editor]
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
