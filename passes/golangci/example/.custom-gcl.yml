# "golangci-lint custom" reads this file and builds ./custom-gcl.
version: v2.15.0
plugins:
  - module: github.com/bitrange/bitrange
    import: github.com/bitrange/bitrange/passes/golangci
    path: ../bitrange # a checkout; for a published version, give "version: vX.Y.Z" instead
