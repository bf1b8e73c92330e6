package regress

// Structs of one shape share their cells, even where the fields' types differ.

type Narrow struct{ level int8 }

type Wide struct{ level int64 }

func SetLevels(n *Narrow, w *Wide) { n.level, w.level = 127, 200 }

func setLevel(w *Wide, level int64) { w.level = level }

func passLevel(w *Wide, level int64) { setLevel(w, level) }

func RaiseLevel(w *Wide) { passLevel(w, 300) }

func ReadLevels(n *Narrow, w *Wide) (uint8, uint16, uint8) {
	return uint8(n.level), uint16(w.level), uint8(w.level) // want `uint8\(w.level\)`
}

type plain = struct{ amount, count int }

type declared plain

var _ = declared{1, 1}

func amountOf(p plain) (uint8, uint8) {
	return uint8(p.amount), // want `conversion`
		uint8(p.count)
}

func IdenticalStruct() (uint8, uint8) { return amountOf(struct{ amount, count int }{300, 200}) }

// With this constraint, another package can declare a variable of type inferred.
type Sharer interface {
	inferred
	Share() int
}

type inferred struct{ parts int }

type unnamed struct{ shares int }

var _, _ = inferred{1}, unnamed{1}

func (i inferred) Share() int { return 10 / i.parts } // want `divide`

func (u unnamed) Share() int { return 10 / u.shares }
