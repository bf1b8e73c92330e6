package lowering

// Declarations are the ranges that a package and all that it imports declare.
// They can be encoded with gob.
type Declarations struct{}

// Declared is what the analysis of a package found out about declared ranges.
type Declared struct {
	Export *Declarations // for the packages that import it; nil if there are none
}
