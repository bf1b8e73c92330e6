package calls

// A call of an unexported method through an interface reaches a method of this package.

type Note interface {
	urgent() bool
	weight() int
	length() int
	mark(*Letter)
	visit(*Letter)
	Public() bool
}

type memo struct{ red bool }

func (m memo) urgent() bool { return m.red }
func (memo) weight() int    { return 3 }
func (memo) length() int    { return 3 }
func (memo) mark(*Letter)   {}
func (memo) visit(*Letter)  {}
func (memo) Public() bool   { return true }

type Thread struct {
	Note
	Size  int
	First Note
}

func (t *Thread) urgent() bool    { return t.First.urgent() }
func (*Thread) weight() int       { return 200 }
func (t *Thread) length() int     { return t.Size }
func (t *Thread) visit(l *Letter) { t.First.mark(l) }

// Another package can embed this in a Note, although it is none by itself.
type Marker struct{}

func (Marker) mark(l *Letter) { l.Grade = 300 }

func Memo() Note { return memo{} }

func (l *Letter) Stamp(n Note, which int) uint8 {
	if l.Grade < 0 || l.Grade > 200 {
		return 0
	}
	switch which {
	case 0:
		n.urgent()
		return uint8(l.Grade)
	case 1:
		n.mark(l)
		return uint8(l.Grade) // want `conversion`
	case 2:
		n.visit(l)
		return uint8(l.Grade) // want `conversion`
	}
	n.Public()
	return uint8(l.Grade) // want `conversion`
}

func Results(n Note) (uint8, uint8) {
	return uint8(n.weight()),
		uint8(n.length()) // want `conversion`
}

func Repeated(n, other Note, t *Thread) uint8 {
	if n.length() < 0 || n.length() > 9 {
		return 0
	}
	same := uint8(n.length())
	another := uint8(other.length()) // want `conversion`
	t.Size = 300
	return same | another | uint8(n.length()) // want `conversion`
}
