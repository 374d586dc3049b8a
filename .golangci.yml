version: "2"

run:
  timeout: 15m
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - makezero
    - nilnesserr
    - nolintlint
    - reassign
    - rowserrcheck
    - unconvert
    - wastedassign
  settings:
    errorlint:
      errorf: false # %v is a deliberate way to keep a cause private
    staticcheck:
      # ST1005: errors that reach people are sentences. QF: matters of taste.
      checks: [all, -ST1005, -QF*]
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      - linters: [errcheck]
        text: '\.(Close|Rollback)` is not checked'

formatters:
  enable: [gci, gofumpt]
  settings:
    gci:
      sections: [standard, default, localmodule]
  exclusions:
    paths: [node_modules]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
