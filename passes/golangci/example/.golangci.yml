version: "2"
linters:
  enable: [bitrange]
  settings:
    custom:
      bitrange:
        type: module
        description: Proves integer operations safe, and reports those that may fail.
        settings: # these are the defaults; "level" sets each check that is left out
          conversion: plausible
          shift: plausible
          divide: likely
          overflow: likely
          bounds: likely
          float: likely
          range: plausible
          exclude: [] # such as ["**/*.pb.go", "internal/mocks/**"]
          generated: false
          stale-ignores: false
          require-reason: false
    gosec:
      excludes: [G115] # bitrange takes its place
issues: # golangci-lint would otherwise drop some findings
  max-issues-per-linter: 0
  max-same-issues: 0
  uniq-by-line: false
