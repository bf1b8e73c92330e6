package escape

//bitrange:range return in [0, 7]
func Assembly() int // want `a function without a body cannot be checked`

func AssemblyKind() Kind  // want `Kind is declared`
func AssemblyFills(*Pool) // want `Pool.Size`
func AssemblyReads(k Kind) int
