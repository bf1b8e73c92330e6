version: "2"
linters:
  enable: [bitrange]
  settings:
    custom:
      bitrange:
        type: module
        description: Proves integer conversions and shifts safe, and reports those that may fail.
        settings: # these are the defaults; "level" sets each check that is left out
          conversion: possible
          shift: possible
          divide: likely
          overflow: likely
          generated: false
          stale-ignores: false
    gosec:
      excludes: [G115] # bitrange takes its place
issues: # golangci-lint would otherwise drop some findings
  max-issues-per-linter: 0
  max-same-issues: 0
  uniq-by-line: false
