package lowering

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A cell is the range of one facet of a parameter, a field, a variable or the
// result of a recursive function: whatever any of the stores can put there.
type cell struct {
	variable *survey.Variable
	facet    gotype.Facet
	stores   []Store
	readers  []*Func
	stops    []cmmcore.Int // see noteStop

	current   cmmcore.Range    // limits the inputs that read it
	inhabited cmmcore.Contract // holds unless current is empty
	seed      cmmcore.Range    // what it holds whatever the analysis finds
	flows     []*flow          // the stores that are not part of the seed
	stale     bool             // a flow has changed since current was computed
}

// A flow is the range that one store was last found to have.
type flow struct {
	Store
	cell    *cell
	value   cmmcore.Range
	most    cmmcore.Range // its value while every cell was open
	growths int
}

var everything = cmmcore.Integer.Range()

func (c *cell) set(r cmmcore.Range) {
	if c.current, c.inhabited = r, anything; r.IsEmpty() {
		c.inhabited = cmmcore.Contract{}
	}
}

// storage keeps track of the variables. Most are never read as integers, so
// their stores are only noted, and lowered in full once a cell asks for them.
type storage struct {
	params     map[ssa.Value]*survey.Variable
	results    map[resultKey]*survey.Variable
	dispatched map[dispatchKey]*survey.Variable
	unshown    map[*survey.Func]bool // functions with a call that their precondition does not know of
	noted      map[*survey.Variable][]notedStore
	byKey      map[cellKey]*cell
	cells      []*cell
	doubted    bool // some stores may be missing
}

type resultKey struct {
	fn    *survey.Func
	index int
}

type dispatchKey struct {
	dispatch *survey.Dispatch
	index    int
}

type cellKey struct {
	variable *survey.Variable
	facet    gotype.Facet
}

type notedStore struct {
	by    *lowerer
	value *sym
	instr ssa.Instruction
	point *cmmcore.Value
}

func newStorage() storage {
	return storage{
		params:     make(map[ssa.Value]*survey.Variable),
		results:    make(map[resultKey]*survey.Variable),
		dispatched: make(map[dispatchKey]*survey.Variable),
		unshown:    make(map[*survey.Func]bool),
		noted:      make(map[*survey.Variable][]notedStore),
		byKey:      make(map[cellKey]*cell),
	}
}

// parameter returns the variable for a parameter or a free variable of fn, or nil.
func (st *storage) parameter(fn *survey.Func, param ssa.Value) *survey.Variable {
	variable, ok := st.params[param]
	if !ok {
		t, open := param.Type(), fn.Open
		if _, free := param.(*ssa.FreeVar); free {
			t, open = gotype.Pointee(t), false
		}
		if gotype.HasFacets(t) {
			// A generic function is checked for all its types, not just those in use.
			variable = &survey.Variable{Open: open || gotype.IsParam(t), Parameter: true}
		}
		st.params[param] = variable
	}
	return variable
}

// result returns the variable for an integer result of fn, or nil.
func (st *storage) result(fn *survey.Func, i int) *survey.Variable {
	key := resultKey{fn, i}
	if t := fn.SSA.Signature.Results().At(i).Type(); st.results[key] == nil && gotype.MayBeInteger(t) && !gotype.IsParam(t) {
		st.results[key] = new(survey.Variable)
	}
	return st.results[key]
}

// dispatchResult returns the variable for a result of all the methods that one call may reach.
func (st *storage) dispatchResult(d *survey.Dispatch, i int) *survey.Variable {
	key := dispatchKey{d, i}
	if st.dispatched[key] == nil {
		st.dispatched[key] = new(survey.Variable)
	}
	return st.dispatched[key]
}

func (st *storage) cell(variable *survey.Variable, facet gotype.Facet) *cell {
	c := st.byKey[cellKey{variable, facet}]
	if c == nil {
		c = &cell{variable: variable, facet: facet}
		c.set(everything)
		st.byKey[cellKey{variable, facet}] = c
		st.cells = append(st.cells, c)
	}
	return c
}

// contribute notes that instr puts value into variable, at the given point or
// else here. It returns the point.
func (l *lowerer) contribute(variable *survey.Variable, value *sym, instr ssa.Instruction, point *cmmcore.Value) *cmmcore.Value {
	if point == nil {
		point = l.block.Observe()
	}
	l.stored = append(l.stored, value)
	l.noted[variable] = append(l.noted[variable], notedStore{l, value, instr, point})
	return point
}

// connect gives each cell its stores. Those may read more cells.
func (p *program) connect() {
	for i := 0; i < len(p.cells); i++ {
		c := p.cells[i]
		if c.variable.Zero {
			c.seed = cmmcore.Between(cmmcore.Int{}, cmmcore.Int{})
		}
		if c.variable.Open || p.doubted {
			c.seed = everything
		}
		for _, noted := range p.noted[c.variable] {
			if p.instances[noted.by.info] != nil {
				c.addStore(noted)
			}
		}
	}
	p.noted = nil
}

func (c *cell) addStore(noted notedStore) {
	l := noted.by
	v := l.facet(noted.value, c.facet)
	if v == nil {
		c.seed = everything
		return
	}
	l.closePhis()
	if !slices.Contains(noted.point.Args(), v) {
		noted.point.SetArgs(append(noted.point.Args(), v)...)
	}
	store := Store{l.fn, noted.instr, noted.point, v}
	c.stores, l.fn.stores = append(c.stores, store), true
	if n, ok := v.Constant(); ok {
		c.seed = c.seed.Join(cmmcore.Between(n, n))
	} else if c.seed != everything {
		f := &flow{Store: store, cell: c}
		c.flows, l.fn.flows = append(c.flows, f), append(l.fn.flows, f)
	}
}

// distrust gives up on all cells, because a function's stores are lost.
func (st *storage) distrust() {
	st.doubted = true
	for _, c := range st.cells {
		c.seed = everything
		c.set(everything)
	}
}
