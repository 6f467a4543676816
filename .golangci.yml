version: "2"

run:
  timeout: 10m

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - intrange
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
  exclusions:
    presets:
      - std-error-handling # closing what was only read, printing to a terminal
    rules:
      # Beam deprecates its direct runner; docs/architecture.md says why it is the default.
      - linters: [staticcheck]
        text: "SA1019: .*runners/direct"

formatters:
  enable:
    - gofmt
